import { firstAfter, firstAtOrAfter } from '../../util/numbers'
import { spliceColumn } from '../../util/splice'
import { DEFAULT_LANE_SETTINGS, NO_TAKES, type ControlLane, type Span } from './pattern'
import type { ControlTarget } from './target'

export interface Point {
  readonly time: number
  readonly value: number
}

export function emptyControlLane(target: ControlTarget, initial: number | null): ControlLane {
  const none = new Float64Array(0)
  return {
    kind: 'control',
    settings: DEFAULT_LANE_SETTINGS,
    target,
    initial,
    times: none,
    values: none,
    takes: NO_TAKES,
  }
}

/** The value that holds before the point at `index`. With no initial value, the previous pass left its last one. */
export function valueBefore(
  lane: Pick<ControlLane, 'values' | 'initial'>,
  index: number,
): number | undefined {
  return index > 0 ? lane.values[index - 1] : (lane.initial ?? lane.values.at(-1))
}

/** Undefined only for a lane with no values at all. */
export function valueAt(lane: ControlLane, position: number): number | undefined {
  return valueBefore(lane, firstAfter(lane.times, position))
}

/** The points in [start, end], or all of them. */
export function pointsOf({ times, values }: ControlLane, span?: Span): Point[] {
  const points: Point[] = []
  let index = span ? firstAtOrAfter(times, span.start) : 0
  for (; index < times.length && times[index]! <= (span?.end ?? Infinity); index++)
    points.push({ time: times[index]!, value: values[index]! })
  return points
}

/** Puts sorted `points` in place of those in [start, end]. */
export function splicePoints(lane: ControlLane, span: Span, points: readonly Point[]): ControlLane {
  const start = firstAtOrAfter(lane.times, span.start)
  const end = Math.max(start, firstAfter(lane.times, span.end))
  const times = spliceColumn(lane.times, [{ start, end, inserted: points.map(({ time }) => time) }])
  const values = spliceColumn(lane.values, [{ start, end, inserted: points.map(({ value }) => value) }])
  return { ...lane, times, values }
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
