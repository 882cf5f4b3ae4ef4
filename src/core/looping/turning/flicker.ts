/** One step of a 7-bit knob, and a margin for rounding. */
const STEP = 1.2 / 127
/** A worn knob's values stray this far from each other, as a share of its travel. */
export const FLICKER_SPAN = 2 * STEP
/** A hand that turns round does so once. A worn knob does it again and again. */
const TURNS_ROUND = 3

/** Tells a worn knob's jitter from a hand, by the latest positions that lie within two steps of each other. */
export class Flicker {
  private low = Infinity
  private high = -Infinity
  private last = NaN
  private direction = 0
  /** The positions at which it has turned round. */
  private turns: number[] = []
  /** The latest value lies outside the range of those before it. */
  isNew = true

  /** Whether the knob is only going to and fro on the spot. */
  get isGoingOn(): boolean {
    return !this.isNew && this.turns.length >= TURNS_ROUND
  }

  add(position: number): void {
    const direction = Math.sign(position - this.last)
    if (direction * this.direction < 0) this.turns = [...this.turns, this.last].slice(-TURNS_ROUND)
    this.direction = direction || this.direction
    this.last = position
    this.isNew = position < this.low || position > this.high
    this.low = Math.min(this.low, position)
    this.high = Math.max(this.high, position)
    if (this.high - this.low <= FLICKER_SPAN) return
    this.low = this.high = position
    this.turns = []
  }

  /** Whether the knob could report this position without having been touched since. */
  couldGive(position: number): boolean {
    const seen = this.isGoingOn ? [...this.turns, this.last] : [this.last]
    return position >= Math.min(...seen) - STEP && position <= Math.max(...seen) + STEP
  }
}

/** How many of the first positions are only flicker ahead of the hand's first stroke. */
export function flickerAhead(positions: readonly number[]): number {
  let index = positions.findIndex((position) => Math.abs(position - positions[0]!) > FLICKER_SPAN)
  const direction = positions[index]! - positions[0]!
  while (index > 0 && (positions[index]! - positions[index - 1]!) * direction >= 0) index--
  return Math.max(0, index)
}
