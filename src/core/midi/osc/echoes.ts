import type { OscMessage } from '../../model/osc'
import { ECHO_SECONDS } from '../mapping/binding'

/** Wi-Fi can hold a packet back for this long. */
const SLOW_ECHO_SECONDS = 1

interface Unanswered {
  readonly args: string
  readonly time: number
}

/**
 * Knows the messages that a peer only repeats, which come in order. A fader loses little by a wrong guess, so its echo
 * may be slow. A button's next press looks just like its echo, which must be prompt unless the faders' are coming too.
 */
export class Echoes {
  /** By address. In the map and in each list, the oldest is first. */
  private readonly sent = new Map<string, Unanswered[]>()
  private lastOfFader = -Infinity

  noteSent(message: OscMessage, time: number): void {
    const list = this.recent(message.address, time)
    list.push({ args: textOf(message), time })
    this.sent.delete(message.address)
    this.sent.set(message.address, list)
    for (const address of this.sent.keys()) {
      if (this.recent(address, time).length > 0) break
      this.sent.delete(address)
    }
  }

  isEcho(message: OscMessage, time: number, isMappedFader: boolean): boolean {
    const list = this.recent(message.address, time)
    if (list.length === 0) return false
    const args = textOf(message)
    const isFader =
      isMappedFader || message.args.some((arg) => typeof arg === 'number' && !Number.isInteger(arg))
    const mayBeSlow = isFader || time - this.lastOfFader <= SLOW_ECHO_SECONDS
    const index = list.findIndex(
      (sent) => sent.args === args && (mayBeSlow || time - sent.time <= ECHO_SECONDS),
    )
    if (index >= 0 && isFader) this.lastOfFader = time
    return list.splice(0, index + 1).length > 0
  }

  private recent(address: string, time: number): Unanswered[] {
    const list = this.sent.get(address) ?? []
    while (list[0] && time - list[0].time > SLOW_ECHO_SECONDS) list.shift()
    return list
  }
}

/** Numbers travel with 32 bits. */
function textOf({ args }: OscMessage): string {
  return JSON.stringify(args.map((arg) => (typeof arg === 'number' ? Math.fround(arg) : arg)))
}
