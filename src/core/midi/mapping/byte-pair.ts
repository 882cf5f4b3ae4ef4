import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'

/** How long the first byte of a value waits for the second, which a controller may leave out. */
const PARTNER_SECONDS = 0.02

/** Joins the two messages of a 14-bit control, and never gives the half-updated value between them. */
export class BytePair {
  private high: number | undefined
  private low = 0
  private alone: { readonly timer: Timer; readonly time: number } | undefined

  constructor(
    private readonly clock: Clock,
    private readonly lowFirst: boolean,
    private readonly onValue: (value: number, time: number) => void,
  ) {}

  receive(isLow: boolean, byte: number, time: number): void {
    const isFirst = isLow === this.lowFirst
    if (isFirst && this.alone) this.complete(this.alone.time)
    if (isLow) this.low = byte
    else this.high = byte
    if (!isFirst) return this.complete(time)
    // The MIDI standard resets the low byte whenever a high byte arrives.
    if (!isLow) this.low = 0
    this.alone = { time, timer: this.clock.at(this.clock.now + PARTNER_SECONDS, () => this.complete(time)) }
  }

  private complete(time: number): void {
    this.alone?.timer.cancel()
    this.alone = undefined
    if (this.high !== undefined) this.onValue((this.high << 7) | this.low, time)
  }
}
