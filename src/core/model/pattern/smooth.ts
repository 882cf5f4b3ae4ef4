import { firstAfter, roundToDigits } from '../../util/numbers'
import { fitToRange, fromFraction, toFraction, type Range } from '../../util/range'
import { splicePoints, valueAt, valueBefore, type Point } from './curves'
import { justBefore } from './instants'
import type { ControlLane, Span } from './pattern'

/** How finely a computed curve is drawn, in seconds or beats. */
export const RESOLUTION = 0.01
const MOST_POINTS = 50_000
const SEAM_SHARE = 1 / 8
const LONGEST_SEAM = 1

/** How many points a curve is computed at, across a span. */
export function computedPointCount({ start, end }: Span): number {
  return Math.min(MOST_POINTS, Math.ceil((end - start) / RESOLUTION))
}

/** What `smoothCurve` reads of a lane in order to compute `part`. */
export function smoothingReach(lane: ControlLane, span: Span, part: Span): Span {
  const reach = lane.settings.smoothing / 2 + (2 * (span.end - span.start)) / computedPointCount(span)
  return { start: Math.max(span.start, part.start - reach), end: Math.min(span.end, part.end + reach) }
}

/**
 * The points in `part` of a moving average, centred so that the gesture is not delayed. It narrows at the ends of
 * the loop, which keeps a jump at the seam.
 */
export function smoothCurve(lane: ControlLane, span: Span, part: Span, range: Range): ControlLane {
  const area = areaUnder(lane, smoothingReach(lane, span, part).start)
  const points = computePoints(span, part, (time) => {
    const reach = Math.min(lane.settings.smoothing / 2, time - span.start, span.end - time)
    const mean = reach > 0 ? (area(time + reach) - area(time - reach)) / (2 * reach) : valueAt(lane, time)!
    // Rounding off the sum's noise keeps a flat stretch flat.
    return fitToRange(range, roundToDigits(mean, 9))
  })
  const times = Float64Array.from(points, ({ time }) => time)
  return { ...lane, times, values: Float64Array.from(points, ({ value }) => value) }
}

/** The stretch at the end of a loop that `closeSeam` bends. */
export function seamOf({ start, end }: Span): Span {
  return { start: end - Math.min(LONGEST_SEAM, (end - start) * SEAM_SHARE), end }
}

/** Bends the last stretch of a curve so that it ends at `arrival`, where the next pass starts. */
export function closeSeam(lane: ControlLane, span: Span, range: Range, arrival: number): ControlLane {
  const seam = seamOf(span)
  const points = computePoints(seam, seam, (time) => {
    const progress = Math.min(1, (time + RESOLUTION - seam.start) / (seam.end - seam.start))
    const eased = progress * progress * (3 - 2 * progress)
    const played = toFraction(range, valueAt(lane, time)!)
    return fromFraction(range, played * (1 - eased) + toFraction(range, arrival) * eased)
  })
  return splicePoints(lane, { start: seam.start, end: justBefore(seam.end) }, points)
}

/** The points of an even division of `span` that lie in `part`, and the one before them, less those that repeat a value. */
function computePoints(span: Span, part: Span, valueOf: (time: number) => number): Point[] {
  const count = computedPointCount(span)
  const length = span.end - span.start
  const points: Point[] = []
  const first = Math.max(0, Math.ceil(((part.start - span.start) / length) * count - 1.5))
  for (let index = first; index < count; index++) {
    const time = span.start + (length * index) / count
    if (time >= part.end) break
    const value = valueOf(time)
    if (value !== points.at(-1)?.value) points.push({ time, value })
  }
  return points
}

/** The integral of the curve from `start`, which is at or before its first point. */
function areaUnder(lane: ControlLane, start: number): (time: number) => number {
  const { times } = lane
  const upToPoint = new Float64Array(times.length)
  const areaTo = (time: number, next: number): number =>
    next > 0
      ? upToPoint[next - 1]! + (time - times[next - 1]!) * lane.values[next - 1]!
      : (time - start) * valueBefore(lane, 0)!
  for (let index = 0; index < times.length; index++) upToPoint[index] = areaTo(times[index]!, index)
  return (time) => areaTo(time, firstAfter(times, time))
}
