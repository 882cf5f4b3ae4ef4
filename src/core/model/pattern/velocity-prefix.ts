// CC 88 gives the low bits of the velocity of the very next note, so it has to be sent just before it.
import { firstAfter, firstAtOrAfter } from '../../util/numbers'
import { SET_UP, VELOCITY_PREFIX } from './expression'
import { lanesOf } from './groups'
import type { ControlLane, NoteLane, Pattern } from './pattern'

/** So many of a lane's first points decide whether it holds prefixes. */
const POINTS_SAMPLED = 32

/** Undefined if the notes have none, or if CC 88 is only a knob that happens to use that number. */
export function prefixLaneOf(pattern: Pattern, notes: NoteLane): ControlLane | undefined {
  const { midiChannel, instrument, times } = notes
  const [lane] = lanesOf(pattern, [{ kind: 'cc', midiChannel, number: VELOCITY_PREFIX }])
  if (!lane || instrument) return undefined
  const sample = lane.times.subarray(0, POINTS_SAMPLED)
  const beforeNotes = sample.filter((time) => times[firstAtOrAfter(times, time)]! <= time + SET_UP)
  // Some keyboards send one before each release too.
  return beforeNotes.length > 0 && beforeNotes.length * 3 >= sample.length ? lane : undefined
}

export function prefixOf(lane: ControlLane, { times }: NoteLane, index: number): number | undefined {
  const point = firstAfter(lane.times, times[index]!) - 1
  const isOwn =
    lane.times[point]! >= times[index]! - SET_UP &&
    firstAtOrAfter(times, lane.times[point]!) >= firstAtOrAfter(times, times[index]!)
  return isOwn ? lane.values[point] : undefined
}
