import { targetRange, type ControlTarget } from '../../model/pattern/target'
import { toFraction } from '../../util/range'

/** One step of a 7-bit knob, and a margin for rounding. */
const STEP = 1.2 / 127
/** A hand that turns round does so once. A worn knob does it again and again. */
const TURNS_ROUND = 3

/** Tells a worn knob's jitter from a hand, by the latest values that lie within two steps of each other. */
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

  add(target: ControlTarget, value: number): void {
    const position = positionOf(target, value)
    const direction = Math.sign(position - this.last)
    if (direction * this.direction < 0) this.turns = [...this.turns, this.last].slice(-TURNS_ROUND)
    this.direction = direction || this.direction
    this.last = position
    this.isNew = position < this.low || position > this.high
    this.low = Math.min(this.low, position)
    this.high = Math.max(this.high, position)
    if (this.high - this.low <= 2 * STEP) return
    this.low = this.high = position
    this.turns = []
  }

  /** Whether the knob could give this value without having been touched since. */
  couldGive(target: ControlTarget, value: number): boolean {
    const position = positionOf(target, value)
    const seen = this.isGoingOn ? [...this.turns, this.last] : [this.last]
    return position >= Math.min(...seen) - STEP && position <= Math.max(...seen) + STEP
  }
}

function positionOf(target: ControlTarget, value: number): number {
  const range = targetRange(target)
  return range ? toFraction(range, value) : value
}
