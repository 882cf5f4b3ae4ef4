import { firstAfter, firstAtOrAfter } from '../../util/numbers'
import { DEFAULT_LANE_SETTINGS, type ControlLane, type Span } from './pattern'
import type { ControlTarget } from './target'

export interface Point {
  readonly time: number
  readonly value: number
}

export function emptyControlLane(target: ControlTarget, initial: number | null): ControlLane {
  const none = new Float64Array(0)
  return { kind: 'control', settings: DEFAULT_LANE_SETTINGS, target, initial, times: none, values: none }
}

/** The value that holds before the point at `index`. With no initial value, the previous pass left its last one. */
export function valueBefore(lane: ControlLane, index: number): number | undefined {
  return index > 0 ? lane.values[index - 1] : (lane.initial ?? lane.values.at(-1))
}

/** Undefined only for a lane with no values at all. */
export function valueAt(lane: ControlLane, position: number): number | undefined {
  return valueBefore(lane, firstAfter(lane.times, position))
}

/** Puts sorted `points` in place of those in [start, end]. */
export function splicePoints(lane: ControlLane, { start, end }: Span, points: readonly Point[]): ControlLane {
  const first = firstAtOrAfter(lane.times, start)
  const rest = Math.max(first, firstAfter(lane.times, end))
  const splice = (old: Float64Array, field: keyof Point): Float64Array => {
    const column = new Float64Array(first + points.length + old.length - rest)
    column.set(old.subarray(0, first))
    points.forEach((point, index) => (column[first + index] = point[field]))
    column.set(old.subarray(rest), first + points.length)
    return column
  }
  return { ...lane, times: splice(lane.times, 'time'), values: splice(lane.values, 'value') }
}

/** Like `splicePoints`, but the old curve takes over again at the span's end, unless the pattern ends there. */
export function overwriteSpan(
  lane: ControlLane,
  span: Span,
  points: readonly Point[],
  length: number,
): ControlLane {
  const resumed = valueAt(lane, span.end)
  const left = points.at(-1)?.value ?? valueBefore(lane, firstAtOrAfter(lane.times, span.start))
  const all =
    resumed === undefined || resumed === left ? points : [...points, { time: span.end, value: resumed }]
  return splicePoints(
    lane,
    span,
    all.filter((point) => point.time < length),
  )
}
