// Matches two movements in time, so that a blend of them is one movement and not both at half strength.
// Strokes that are alike are paired, and within a pair, the points that are equally far along. So a peak meets a
// peak whatever their heights. What has no partner grows or shrinks in its place.
import { extremesOf, joinColumns } from '../../util/columns'
import { clamp, interpolate } from '../../util/numbers'
import { justBefore } from './instants'
import type { Curve } from './pattern'
import { likestPair, pairStrokes, strokesOf, type CurveStroke } from './strokes'

/** A stroke is at least this share of its own curve's height, and of the height of both together. */
const LEAST_STROKE = { own: 0.08, both: 0.03 }
const NEARLY_DONE = justBefore(1)

/**
 * The same two curves with equally many points, each of which belongs with the other's at that index. Their times rise
 * through one length, but in a loop they may begin on another lap.
 */
export type Match = readonly [Curve, Curve]

/** Each curve has its first point at time 0. If they `wrap`, a stroke may lie across the seam, or move over it. */
export function matchCurves(one: Curve, other: Curve, length: number, wrap: boolean): Match {
  const extremes = [extremesOf(one.values), extremesOf(other.values)]
  const bothHeight = Math.max(...extremes.flat()) - Math.min(...extremes.flat())
  const [least, otherLeast] = extremes.map(([low, high]) =>
    Math.max(LEAST_STROKE.own * (high! - low!), LEAST_STROKE.both * bothHeight),
  ) as [number, number]
  // At its lowest point a loop is certain to be between two strokes.
  const lowest = [one, other].map(({ values }, side) => values.indexOf(extremes[side]![0]!))
  const [ours, theirs] = wrap
    ? openedAlike([one, other], lowest, [least, otherLeast], length)
    : [heldToEnd(one, length), heldToEnd(other, length)]

  const walk = new Walk(ours, theirs)
  for (const [own, partner] of pairStrokes(strokesOf(ours, least), strokesOf(theirs, otherLeast), length)) {
    walk.byTime(own.first, partner.first)
    walk.byProgress(own, partner)
  }
  walk.byTime(ours.times.length - 1, theirs.times.length - 1)
  // The point that closes a loop is the first of its next pass.
  return walk.result(wrap ? 1 : 0)
}

function heldToEnd({ times, values }: Curve, length: number): Curve {
  return {
    times: joinColumns(times, Float64Array.of(length)),
    values: joinColumns(values, values.subarray(-1)),
  }
}

/** Cuts each loop open where their most alike strokes begin. */
function openedAlike(curves: Match, lowest: number[], least: number[], length: number): Match {
  const [ours, theirs] = curves.map((curve, side) =>
    strokesOf(lapFrom(curve, lowest[side]!, length), least[side]!),
  )
  const likest = likestPair(ours!, theirs!, length)
  if (!likest) return [lapFrom(curves[0], 0, length), lapFrom(curves[1], 0, length)]
  const { pair, laps } = likest
  return [
    lapFrom(curves[0], lowest[0]! + pair[0].first, length),
    lapFrom(curves[1], lowest[1]! + pair[1].first, length, laps),
  ]
}

/** Once round a loop, from a point to the same point again. */
function lapFrom({ times, values }: Curve, first: number, length: number, lapsLater = 0): Curve {
  const start = first % times.length
  const later = (Math.floor(first / times.length) + lapsLater) * length
  const lap = (column: Float64Array): Float64Array =>
    joinColumns(column.subarray(start), column.subarray(0, start + 1))
  const lapTimes = lap(times)
  for (let index = 0; index < lapTimes.length; index++)
    lapTimes[index]! += start + index < times.length ? later : later + length
  return { times: lapTimes, values: lap(values) }
}

/** One curve's side of a walk. */
class Walker {
  /** The last point that it has passed. */
  index = 0
  readonly times: Float64Array
  readonly values: Float64Array
  count = 0

  constructor(
    readonly curve: Curve,
    room: number,
  ) {
    this.times = new Float64Array(room)
    this.values = new Float64Array(room)
    this.add(curve.times[0]!, curve.values[0]!)
  }

  step(): void {
    this.index++
    this.add(this.curve.times[this.index]!, this.curve.values[this.index]!)
  }

  /** Stays at its value until `time`, while the other curve steps. */
  hold(time: number): void {
    this.add(time, this.curve.values[this.index]!)
  }

  /** Goes a share of the way through its next step, which takes no time, while the other curve steps. */
  partStep(share: number): void {
    const { curve, index } = this
    this.add(curve.times[index + 1]!, interpolate(curve.values[index]!, curve.values[index + 1]!, share))
  }

  /** For each point of a stroke, the most of it that has been done by then. Only its last has 1. */
  progressIn({ first, last, height }: CurveStroke): Float64Array {
    const { values } = this.curve
    const progress = new Float64Array(last - first + 1).fill(1, -1)
    for (let index = 1; first + index < last; index++)
      progress[index] = clamp(
        (values[first + index]! - values[first]!) / height,
        progress[index - 1]!,
        NEARLY_DONE,
      )
    return progress
  }

  private add(time: number, value: number): void {
    this.times[this.count] = time
    this.values[this.count++] = value
  }
}

/** Goes along two curves together. It passes every point of both, so each end of a blend is exactly that curve. */
class Walk {
  private readonly ours: Walker
  private readonly theirs: Walker

  constructor(ours: Curve, theirs: Curve) {
    const room = ours.times.length + theirs.times.length
    this.ours = new Walker(ours, room)
    this.theirs = new Walker(theirs, room)
  }

  /** Up to a point of each, with the time in between shared out evenly. */
  byTime(ourLast: number, theirLast: number): void {
    const { ours, theirs } = this
    const [us, them] = [stretchTo(ours, ourLast), stretchTo(theirs, theirLast)]
    while (ours.index < ourLast || theirs.index < theirLast) {
      const own = us.nextShare()
      const other = them.nextShare()
      if (own <= other) ours.step()
      else ours.hold(us.timeAt(other))
      if (other <= own) theirs.step()
      else theirs.hold(them.timeAt(own))
    }
  }

  /** Two steps that are each other's nearest are taken together, or a blend would send twice as many values. */
  byProgress(own: CurveStroke, partner: CurveStroke): void {
    const { ours, theirs } = this
    const [us, them] = [ours.progressIn(own), theirs.progressIn(partner)]
    while (ours.index < own.last) {
      const i = ours.index - own.first + 1
      const j = theirs.index - partner.first + 1
      const apart = Math.abs(us[i]! - them[j]!)
      const areNearest =
        us[i]! < 1 &&
        them[j]! < 1 &&
        apart < Math.abs(us[i + 1]! - them[j]!) &&
        apart < Math.abs(them[j + 1]! - us[i]!)
      if (apart === 0 || areNearest) {
        ours.step()
        theirs.step()
      } else if (us[i]! < them[j]!) {
        theirs.partStep(shareOfStep(them, j, us[i]!))
        ours.step()
      } else {
        ours.partStep(shareOfStep(us, i, them[j]!))
        theirs.step()
      }
    }
  }

  result(leftOut: number): Match {
    const curveOf = ({ times, values, count }: Walker): Curve => ({
      times: times.subarray(0, count - leftOut),
      values: values.subarray(0, count - leftOut),
    })
    return [curveOf(this.ours), curveOf(this.theirs)]
  }
}

function shareOfStep(progress: Float64Array, index: number, reached: number): number {
  const done = reached - progress[index - 1]!
  return done > 0 ? done / (progress[index]! - progress[index - 1]!) : 0
}

/** A walker's time from where it is to its point at `last`. With no points to pass, that is the wait for its next. */
function stretchTo(walker: Walker, last: number): { nextShare(): number; timeAt(share: number): number } {
  const { times } = walker.curve
  const [start, end] = [times[walker.index]!, times[last + 1] ?? times[last]!]
  return {
    nextShare: () =>
      walker.index < last ? (times[walker.index + 1]! - start) / (end - start) || 0 : Infinity,
    timeAt: (share) => Math.min(interpolate(start, end, share), times[walker.index + 1] ?? end),
  }
}
