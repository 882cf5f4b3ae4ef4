import { firstAfter } from '../../util/numbers'
import { fitToRange, fromFraction, toFraction, type Range } from '../../util/range'
import { splicePoints, valueAt, valueBefore, type Point } from './curves'
import { justBefore } from './instants'
import type { ControlLane, Span } from './pattern'

/** How finely a computed curve is drawn, in seconds or beats. */
const RESOLUTION = 0.01
const MOST_POINTS = 50_000
const SEAM_SHARE = 1 / 8
const LONGEST_SEAM = 1

/** A moving average, centred so that the gesture is not delayed. It narrows at the ends, which keeps a jump at the seam. */
export function smoothCurve(lane: ControlLane, span: Span, range: Range): ControlLane {
  const area = areaUnder(lane)
  return redraw(lane, span, (time) => {
    const reach = Math.min(lane.settings.smoothing / 2, time - span.start, span.end - time)
    const mean = reach > 0 ? (area(time + reach) - area(time - reach)) / (2 * reach) : valueAt(lane, time)!
    // Rounding off the sum's noise keeps a flat stretch flat.
    return fitToRange(range, Number(mean.toPrecision(9)))
  })
}

/** Bends the last stretch of the curve so that it arrives where the next pass starts. */
export function closeSeam(lane: ControlLane, span: Span, range: Range): ControlLane {
  const first = toFraction(range, valueAt(lane, span.start)!)
  const width = Math.min(LONGEST_SEAM, (span.end - span.start) * SEAM_SHARE)
  const start = span.end - width
  // With no initial value a pass starts where the last one ended, and jumps at its first point.
  const arrival =
    lane.initial === null && lane.times[0]! > span.start ? toFraction(range, lane.values[0]!) : first
  return redraw(lane, { start, end: span.end }, (time) => {
    const progress = Math.min(1, (time + RESOLUTION - start) / width)
    const eased = progress * progress * (3 - 2 * progress)
    return fromFraction(range, toFraction(range, valueAt(lane, time)!) * (1 - eased) + arrival * eased)
  })
}

function redraw(lane: ControlLane, span: Span, valueOf: (time: number) => number): ControlLane {
  const count = Math.min(MOST_POINTS, Math.ceil((span.end - span.start) / RESOLUTION))
  const points: Point[] = []
  for (let index = 0; index < count; index++) {
    const time = span.start + ((span.end - span.start) * index) / count
    const value = valueOf(time)
    if (value !== points.at(-1)?.value) points.push({ time, value })
  }
  return splicePoints(lane, { start: span.start, end: justBefore(span.end) }, points)
}

/** The integral of the curve from 0. */
function areaUnder(lane: ControlLane): (time: number) => number {
  const { times } = lane
  const upToPoint = new Float64Array(times.length)
  const areaTo = (time: number, next: number): number =>
    (upToPoint[next - 1] ?? 0) + (time - (times[next - 1] ?? 0)) * valueBefore(lane, next)!
  times.forEach((time, index) => (upToPoint[index] = areaTo(time, index)))
  return (time) => areaTo(time, firstAfter(times, time))
}
