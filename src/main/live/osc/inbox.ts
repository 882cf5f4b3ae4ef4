import { numberOf, type HeardOsc } from '../../../core/model/osc'

/** The engine is handed so many messages in so many seconds, which is more than ten fingers send. */
const BATCH = { messages: 8, seconds: 0.004 }
/** Each number is a control, so this many count as one message more. */
const ARGS_PER_MESSAGE = 4
/** With this many waiting, it is a flood. */
const FLOOD = 128
/** Beyond this only releases are taken, and as many of those. */
const MOST_WAITING = 4096

export interface Arrival {
  readonly message: HeardOsc
  readonly time: number
}

/** Holds what has come until the engine may have it. Of a flood it keeps each address's last value, and every release. */
export class Inbox {
  thinned = 0
  private readonly waiting = new Map<string | number, Arrival>()
  private serial = 0
  private batch = { start: -Infinity, count: 0 }

  /** When `take` next has something to give. */
  get nextDue(): number {
    return this.waiting.size > 0 ? this.batch.start + BATCH.seconds : Infinity
  }

  add(arrival: Arrival): void {
    const { waiting } = this
    if (waiting.size < FLOOD) return void waiting.set(this.serial++, arrival)
    const { address, args } = arrival.message
    // The other arguments may say which button it is, as in `/remote/key 2 0`.
    const isRelease = numberOf(args.at(-1)) === 0
    const key = isRelease ? `${address}\n${args.join()}` : address
    const replaces = waiting.delete(key)
    const hasRoom = replaces || waiting.size < (isRelease ? 2 : 1) * MOST_WAITING
    if (hasRoom) waiting.set(key, arrival)
    if (replaces || !hasRoom) this.thinned++
  }

  take(now: number): Arrival[] {
    if (now >= this.batch.start + BATCH.seconds) this.batch = { start: now, count: 0 }
    const taken: Arrival[] = []
    for (const [key, arrival] of this.batch.count < BATCH.messages ? this.waiting : []) {
      this.waiting.delete(key)
      taken.push(arrival)
      this.batch.count += 1 + Math.floor(arrival.message.args.length / ARGS_PER_MESSAGE)
      if (this.batch.count >= BATCH.messages) break
    }
    return taken
  }
}
