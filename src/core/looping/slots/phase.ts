// Where a loop would be had it played all along.
import { cycleOf, type Motion } from '../../model/pattern/motion'
import { beatsPerBar } from '../../model/set/set'
import { keepsPhase } from '../../model/set/slot'
import { modulo } from '../../util/numbers'
import { travelNow } from '../looper/playhead'
import type { Slot } from './slot'

const ROUNDING = 1e-6

/** Its travel at a line of its grid, or 0 if it has no phase to keep. One that has slipped off the grid is put back. */
export function travelInPhase({ id, settings, environment }: Slot, line: number): number {
  if (!keepsPhase(settings)) return 0
  const { pattern, direction, speed, sync } = settings
  const grid = Math.min(sync, beatsPerBar(environment.store.set.signature))
  // On a multiple of this, and nowhere else, some pass begins on the grid.
  const step = commonMeasure(cycleOf(pattern!, direction) / speed, grid)
  return (line - Math.round(environment.alignment.originOf(id, settings.clip) / step) * step) * speed
}

/** Whether every lane of a playing loop is where `motion` would have it. */
export function playsAlong(
  { playing, looper, settings, environment: { clock } }: Slot,
  motion: Motion,
): boolean {
  const { pattern, direction } = settings
  if (!playing || direction === 'oneShot') return false
  const apart = travelNow(clock, motion) - travelNow(clock, looper.player.motion!)
  // No two passes of a lane that varies are alike.
  if (pattern!.lanes.some((lane) => lane.settings.vary > 0)) return Math.abs(apart) < ROUNDING
  const cycles = [undefined, ...pattern!.lanes].map((lane) => cycleOf(pattern!, direction, lane))
  return cycles.every((cycle) => modulo(apart + ROUNDING, cycle) < 2 * ROUNDING)
}

/** The greatest length that goes into both a whole number of times. */
function commonMeasure(a: number, b: number): number {
  return b < ROUNDING ? a : commonMeasure(b, Math.abs(a - Math.round(a / b) * b))
}
