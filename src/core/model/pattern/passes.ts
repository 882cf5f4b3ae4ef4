// Where a lane is, which need not be where its loop is: it may have its own length and speed, or wait for a note.
import { clamp } from '../../util/numbers'
import { positionAt, runsBackwards, type Direction } from './motion'
import { loopSpan, spanLength, type Lane, type Pattern } from './pattern'

/** All that playing remembers of a lane, as travels of its loop. */
export interface LaneStart {
  /** Where it came in, or began to fade. */
  readonly began: number
  /** Where a note last triggered it. */
  readonly struck: number | null
}

/** One time through a lane. */
export interface Pass {
  /** Counted from the loop's travel 0, so it is the same wherever playing begins. */
  readonly number: number
  /** How many passes it has faded for. */
  readonly age: number
  readonly backwards: boolean
}

export const FIRST_PASS: Pass = { number: 0, age: 0, backwards: false }

/** The pass that a lane is on when its loop has come as far as `travel`, and its position in the pattern. */
export function lanePlace(
  pattern: Pattern,
  lane: Lane,
  direction: Direction,
  travel: number,
  { began, struck }: LaneStart = { began: travel, struck: null },
): { pass: Pass; position: number } {
  const span = loopSpan(pattern, lane)
  const length = spanLength(span)
  const { speed, phase, trigger } = lane.settings
  if (trigger) {
    const played = struck === null ? length : clamp((travel - struck) * speed, 0, length)
    return { pass: FIRST_PASS, position: span.start + played }
  }
  const own = (each: number): number => each * speed + phase * length
  const number = Math.floor(own(travel) / length)
  const age = Math.max(0, number - Math.floor(own(began) / length))
  return {
    pass: { number, age, backwards: runsBackwards(direction, number) },
    position: positionAt(span, direction, own(travel)),
  }
}
