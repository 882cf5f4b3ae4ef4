import { clamp } from '../../util/numbers'
import { fromFraction, toFraction, type Range } from '../../util/range'
import type { Instruments } from '../sound/instruments'
import type { ControlLane, NoteLane } from './pattern'
import { targetRange } from './target'

const ownRanges = new WeakMap<Float64Array, Range>()

/** The target's range; for a target without one, the range of the lane's own values. */
export function laneRange(lane: ControlLane, instruments: Instruments): Range {
  let range = targetRange(lane.target, instruments) ?? ownRanges.get(lane.values)
  if (range) return range
  let min = lane.initial ?? lane.values[0] ?? 0
  let max = min
  for (const value of lane.values) {
    if (value < min) min = value
    if (value > max) max = value
  }
  range = { min, max: max > min ? max : min + 1 }
  if (lane.values.length > 0) ownRanges.set(lane.values, range)
  return range
}

/** Applies depth and offset to a note's velocity. */
export function shapeVelocity({ settings: { depth, offset } }: NoteLane, velocity: number): number {
  if (depth === 1 && offset === 0) return velocity
  return clamp(Math.round(velocity * Math.abs(depth) + offset * 127), 1, 127)
}

/** Applies depth and offset to a control's value. */
export function shapeValue(lane: ControlLane, value: number, instruments: Instruments): number {
  const { depth, offset } = lane.settings
  if (depth === 1 && offset === 0) return value
  const range = laneRange(lane, instruments)
  const pivot = pivotOf(lane, range)
  return fromFraction(range, pivot + (toFraction(range, value) - pivot) * depth + offset)
}

/** The value to store so that `heard` comes out, as far as the range allows. */
export function unshapeValue(lane: ControlLane, heard: number, instruments: Instruments): number {
  const { depth, offset } = lane.settings
  if ((depth === 1 && offset === 0) || depth === 0) return heard
  const range = laneRange(lane, instruments)
  const pivot = pivotOf(lane, range)
  return fromFraction(range, pivot + (toFraction(range, heard) - offset - pivot) / depth)
}

/** What a lane's depth is measured from. */
export function startingValueOf(lane: ControlLane, range: Range): number {
  return lane.initial ?? lane.values[0] ?? range.min
}

function pivotOf(lane: ControlLane, range: Range): number {
  return toFraction(range, startingValueOf(lane, range))
}
