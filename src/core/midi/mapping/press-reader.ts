import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'

/** A smaller value than this, straight from rest, is a fader setting off. */
const SOFTEST_HIT = 6 / 127
/** A fader or a half pedal that is on its way sends its next value within this time. */
const MOVING_SECONDS = 0.04

interface Switch {
  press(): void
  release(): void
}

/**
 * Reads presses from a control's values. A fader or a half pedal is down from the middle on. A pad that sends how
 * hard it was hit, and then 0, is down however softly it was hit.
 */
export class PressReader {
  down = false
  private before: number | undefined
  private kind: 'unknown' | 'pad' | 'fader' = 'unknown'
  private doubt: Timer | undefined

  constructor(
    private readonly clock: Clock,
    private readonly target: Switch,
  ) {}

  /** From 0 at rest to 1. */
  moveTo(depth: number): void {
    const { before = 0, doubt, clock } = this
    this.before = depth
    this.endDoubt()
    if (before > 0 && depth > 0 && before !== depth) this.kind = 'fader'
    if (doubt && depth === 0) this.press()
    if (this.down && depth === 0 && this.kind === 'unknown') this.kind = 'pad'
    // Fully down twice in a row is two presses, whose release was not sent.
    if (depth === 0 || (depth < 0.5 && before >= 0.5) || (depth === 1 && before === 1)) this.letGo()
    if (depth >= 0.5) return this.press()
    if (before > 0 || depth === 0) return
    if (this.kind === 'pad') this.press()
    else if (this.kind === 'unknown' && depth >= SOFTEST_HIT)
      this.doubt = clock.at(clock.now + MOVING_SECONDS, () => this.press())
  }

  letGo(): void {
    this.endDoubt()
    if (!this.down) return
    this.down = false
    this.target.release()
  }

  private press(): void {
    this.endDoubt()
    if (this.down) return
    this.down = true
    this.target.press()
  }

  private endDoubt(): void {
    this.doubt?.cancel()
    this.doubt = undefined
  }
}
