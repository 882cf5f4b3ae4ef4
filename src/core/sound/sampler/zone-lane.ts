import {
  SPAN,
  ZONE_BAND,
  ZONE_DAMPING,
  ZONE_LOW,
  ZONE_MID,
  ZONE_RISE,
  ZONE_SIDE,
  ZONE_TANGENT,
} from '../kernels/layout'

const wordOf = (address: number): number => (address - ZONE_DAMPING) / 16

/** The places in `ZoneLane.words`. A ramp's step for each frame follows it. The filter is that of `TwoPole`. */
export const WORD = {
  damping: wordOf(ZONE_DAMPING),
  band: wordOf(ZONE_BAND),
  low: wordOf(ZONE_LOW),
  tangent: wordOf(ZONE_TANGENT),
  rise: wordOf(ZONE_RISE),
  mid: wordOf(ZONE_MID),
  side: wordOf(ZONE_SIDE),
}
export const LANE_WORDS = WORD.side + 2

/** Of a gain or a cutoff, the most by which it may move in a span and still count as slow. */
const SLOW_SHARE = 0.01

/** What the kernel needs of one voice, in the kernel's order. Its ramps may take several spans. */
export class ZoneLane {
  /** A ramp's word is its value at the end of the span. */
  readonly words = new Float32Array(LANE_WORDS)
  /** Set these at the ramps' places, then `begin`. */
  readonly goals = new Float32Array(LANE_WORDS)
  filters = false
  /** The frames by which the ramps reach past this span. */
  ahead = 0

  get isSlow(): boolean {
    const { words } = this
    return (
      words[WORD.rise + 1] === 0 &&
      SPAN * Math.abs(words[WORD.mid + 1]!) <= SLOW_SHARE * words[WORD.mid]! &&
      SPAN * Math.abs(words[WORD.tangent + 1]!) <= SLOW_SHARE * words[WORD.tangent]!
    )
  }

  /** From where they stand, the ramps reach their goals in so many frames. */
  begin(frames: number): void {
    const { words, goals } = this
    for (let ramp = WORD.tangent; ramp < LANE_WORDS; ramp += 2)
      words[ramp + 1] = (goals[ramp]! - words[ramp]!) / frames
    this.ahead = frames
    this.carryOn()
  }

  /** Into the next span. */
  carryOn(): void {
    const { words, goals } = this
    const ahead = (this.ahead = Math.max(0, this.ahead - SPAN))
    for (let ramp = WORD.tangent; ramp < LANE_WORDS; ramp += 2)
      words[ramp] = goals[ramp]! - ahead * words[ramp + 1]!
  }
}
