import type { Pattern } from '../../../core/model/pattern/pattern'

/** Values further apart than this are separate settings, however the control moved. Less than a sixteenth at 120 BPM. */
const PAUSE = { beats: 0.24, seconds: 0.12 }
/** Sizes of a change, as shares of the lane's height. */
const SMALL_CHANGE = 0.025
const LEAP = 0.25
/** A creeping knob is drawn as moving for at most so many pauses before each value. */
const LONGEST_SLOPE = 4

/**
 * For how long the line slopes up to a point: 0 for a jump. It goes by the music and not by pixels, so a sweep is one
 * line at every zoom, and a square stays square. `changes` are those at the previous point, this one and the next.
 */
export function slopeTime(
  unit: Pattern['unit'],
  gap: number,
  [before, change, after]: readonly [number, number, number],
): number {
  const size = Math.abs(change)
  if (size <= SMALL_CHANGE) return Math.min(gap, LONGEST_SLOPE * PAUSE[unit])
  if (gap > PAUSE[unit]) return 0
  const goesOn = (other: number): boolean => other * change > 0 && Math.abs(other) > size / 4
  return size < LEAP || goesOn(before) || goesOn(after) ? gap : 0
}
