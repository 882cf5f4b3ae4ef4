import { streamOf } from '../../../core/midi/output/streams'
import { isModeMessage, isNoteOff, isNoteOn, STATUS, type MidiBytes } from '../../../core/model/midi/message'
import { KIND, type SendQueue } from './queue'

/** After a driver has hung, notes this late would come as a burst. */
const STALE_SECONDS = 1

export interface DispatchTarget {
  /** `time` is when it was due, or for an `immediate` one when its cause came in. */
  send(bytes: MidiBytes, time: number, immediate: boolean): void
  /** Whether the key of this note message is down on the device. */
  isSounding(bytes: MidiBytes): boolean
  releaseAll(): void
}

const keyOf = (bytes: MidiBytes): number => ((bytes[0]! & 0x0f) << 7) | bytes[1]!

/**
 * Sends each message of the queue at its time, and live playing at once. A message never overtakes one for the same
 * key or control, so the device ends up just as if all had gone in order.
 */
export class Dispatcher {
  /** The records from `head` to `seen` are waiting for their time, or are done. */
  private head = 0
  private seen = 0
  /** Keys whose note was left out, so that its release can be too. */
  private readonly skipped = new Set<number>()

  constructor(
    private readonly queue: SendQueue,
    private readonly output: DispatchTarget,
  ) {}

  /** Does one thing that is due by `now`. Returns when there is next one to do, or −Infinity for at once. */
  step(now: number, end = this.queue.end): number {
    const { queue } = this
    while (this.head !== this.seen && queue.kind(this.head) === KIND.done)
      queue.freeUpTo((this.head = queue.after(this.head)))
    const due = this.head === this.seen ? Infinity : queue.time(this.head)
    if (due <= now) this.send(this.head, now - due > STALE_SECONDS)
    else if (this.seen !== end) this.takeIn()
    else if (due < Infinity) return due
    else if (queue.takeOverflow()) this.output.releaseAll()
    else if (queue.idleAt(end)) return Infinity
    return -Infinity
  }

  private takeIn(): void {
    const { queue, seen: at } = this
    if (queue.kind(at) === KIND.immediate) this.sendImmediate(at)
    else if (queue.kind(at) === KIND.cancel) this.cancelNotes(at)
    this.seen = queue.after(at)
  }

  private sendImmediate(message: number): void {
    const { queue } = this
    const bytes = queue.bytes(message)
    const stream = streamOf(bytes)
    const channel = bytes[0]! & 0x0f
    const endsChannel = isModeMessage(bytes)
    for (let at = this.head; at !== message; at = queue.after(at))
      if (this.mustPrecede(at, stream, channel, endsChannel)) this.send(at, true)
    this.send(message, false)
  }

  private mustPrecede(at: number, stream: number, channel: number, endsChannel: boolean): boolean {
    const { queue } = this
    if (queue.kind(at) === KIND.done) return false
    const waiting = queue.bytes(at)
    const isOnChannel = waiting[0]! < STATUS.sysEx && (waiting[0]! & 0x0f) === channel
    return streamOf(waiting) === stream || (isOnChannel && (endsChannel || isModeMessage(waiting)))
  }

  private cancelNotes(mark: number): void {
    const { queue } = this
    for (let at = this.head; at !== mark; at = queue.after(at)) {
      if (queue.kind(at) === KIND.done) continue
      if (queue.bytes(at)[0] === STATUS.tick) queue.markDone(at)
      else this.send(at, true)
    }
    queue.markDone(mark)
  }

  /** A note that is `outOfTime` would only be a click, and is left out. */
  private send(at: number, outOfTime: boolean): void {
    const { queue, skipped, output } = this
    const bytes = queue.bytes(at)
    const immediate = queue.kind(at) === KIND.immediate
    queue.markDone(at)
    if (outOfTime && isNoteOn(bytes)) return void skipped.add(keyOf(bytes))
    const wasSkipped = skipped.size > 0 && bytes[0]! < STATUS.polyPressure && skipped.delete(keyOf(bytes))
    if (wasSkipped && isNoteOff(bytes) && !output.isSounding(bytes)) return
    output.send(bytes, queue.time(at), immediate)
  }
}
