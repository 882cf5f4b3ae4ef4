// A lane's movements, its own and its takes, and every blend between them.
import { makeColumn } from '../../util/columns'
import { firstAtOrAfter, interpolate, modulo, partitionPoint } from '../../util/numbers'
import { sameItems } from '../../util/objects'
import { fromFraction, toFraction, type Range } from '../../util/range'
import type { Instruments } from '../sound/instruments'
import { bytesOf, HIGH_BYTE_WEIGHT, joinBytes } from './bytes'
import { emptyControlLane, valueAt } from './curves'
import { laneRange } from './depth'
import { matchCurves, type Match } from './match'
import { loopSpan, spanLength, type ControlLane, type Curve, type Pattern, type Span } from './pattern'
import { closeSeam, smoothCurve } from './smooth'
import { FOURTEEN_BITS, isContinuous } from './target'

/** The points of some part of a pass, with the value that holds before them. */
export interface Points extends Curve {
  readonly initial: number
}

/** What is done to each movement before it is blended. */
export interface Finish {
  readonly smoothing: number
  readonly closeSeam: boolean
}

// Turning a setting makes a new lane many times a second, so these go by the columns, which it shares with the old one.
const movements = new WeakMap<Float64Array, { readonly ingredients: unknown[]; readonly points: Points }>()
const matches = new WeakMap<Points, { readonly ingredients: unknown[]; readonly match: Match }>()

/** Works out nothing until it is asked. The two bytes of a 14-bit control are blended as one value. */
export class Blends {
  /** The lane, or for a pair, the high byte's and then the low byte's. The first one's settings count. */
  readonly lanes: readonly [ControlLane, ControlLane?]
  readonly span: Span
  readonly glides: boolean
  private readonly known: (Points | undefined)[] = []
  private knownRange: Range | undefined

  constructor(
    pattern: Pattern,
    private readonly lane: ControlLane,
    private readonly instruments: Instruments,
    private readonly finish: Finish,
  ) {
    this.lanes = bytesOf(pattern, lane) ?? [lane]
    this.span = loopSpan(pattern, lane)
    this.glides = isContinuous(lane.target, instruments)
  }

  /** The highest blend. */
  get last(): number {
    return this.lanes[0].takes.length
  }

  get range(): Range {
    if (this.knownRange) return this.knownRange
    const [lane, low] = this.lanes
    const ranges = [lane, ...lane.takes].map(({ values }) => laneRange({ ...lane, values }, this.instruments))
    const [min, max] = [Math.min(...ranges.map(({ min }) => min)), Math.max(...ranges.map(({ max }) => max))]
    return (this.knownRange = low ? FOURTEEN_BITS : { ...ranges[0]!, min, max })
  }

  /** Joins what `read` gives for each byte. */
  joined(read: (lane: ControlLane) => number): number {
    const [lane, low] = this.lanes
    return low ? read(lane) * HIGH_BYTE_WEIGHT + read(low) : read(lane)
  }

  /** What this lane sends of a value. */
  readonly ownPart = (value: number): number => {
    const [high, low] = this.lanes
    return !low ? value : this.lane === high ? Math.floor(value / HIGH_BYTE_WEIGHT) : value % HIGH_BYTE_WEIGHT
  }

  /** A whole number gives exactly that movement. A control that cannot glide has only those. */
  within(blend: number, part: Span, wraps: boolean): Points {
    const index = this.glides ? Math.floor(blend) : Math.round(blend)
    if (index === blend || !this.glides) return excerpt(this.movement(index), part)
    const { range, span } = this
    const [[from, to], share] = [this.match(index, wraps), blend - index]
    const [count, length] = [from.times.length, spanLength(span)]
    // A loop's points are numbered on through the laps before and after, since a blend may lie across the seam.
    const [earliest, laps] = wraps ? [-3 * count, 6] : [0, 1]
    const timeOf = (point: number): number => {
      const own = modulo(point, count)
      const lap = (point - own) / count
      return span.start + interpolate(from.times[own]! + lap * length, to.times[own]! + lap * length, share)
    }
    const valueOf = (point: number): number => {
      const own = modulo(Math.max(point, earliest), count)
      return fromFraction(range, interpolate(from.values[own]!, to.values[own]!, share))
    }
    const pointAt = (time: number): number =>
      earliest + partitionPoint(laps * count, (point) => timeOf(earliest + point) < time)
    const first = pointAt(part.start)
    const size = pointAt(part.end) - first
    return {
      initial: valueOf(first - 1),
      times: makeColumn(size, (point) => timeOf(first + point)),
      values: makeColumn(size, (point) => valueOf(first + point)),
    }
  }

  /** 0 is the lane's own. */
  private movement(index: number): Points {
    return (this.known[index] ??= this.findMovement(index))
  }

  private findMovement(index: number): Points {
    const { span, range, finish, glides } = this
    const curves = this.lanes.map((lane) =>
      index === 0 ? lane! : { ...(lane!.takes[index - 1] ?? lane!), initial: null },
    )
    const ingredients = [
      ...curves.flatMap(({ times, values, initial }) => [times, values, initial]),
      ...[span.start, span.end, range.min, range.max, range.logarithmic, range.stepped],
      ...(glides ? [finish.smoothing, finish.closeSeam] : []),
    ]
    const known = movements.get(curves[0]!.values)
    if (known && sameItems(known.ingredients, ingredients)) return known.points
    const [own, low] = curves.map((curve) => inLoop(curve, span, range.min)) as [Points, Points?]
    const whole = low
      ? {
          ...joinBytes(own, low, [own.initial, low.initial]),
          initial: own.initial * HIGH_BYTE_WEIGHT + low.initial,
        }
      : own
    const points = glides ? this.finished(whole) : whole
    movements.set(curves[0]!.values, { ingredients, points })
    return points
  }

  private finished(points: Points): Points {
    const { span, range, finish } = this
    const blank = emptyControlLane(this.lane.target, null)
    let lane: ControlLane = {
      ...blank,
      ...points,
      settings: { ...blank.settings, smoothing: finish.smoothing },
    }
    const opening = valueAt(lane, span.start)!
    if (finish.smoothing > 0) lane = smoothCurve(lane, span, span, range)
    if (finish.closeSeam) lane = closeSeam(lane, span, range, opening)
    return { times: lane.times, values: lane.values, initial: points.initial }
  }

  private match(index: number, wraps: boolean): Match {
    const [from, to] = [this.movement(index), this.movement(index + 1)]
    const known = matches.get(from)
    if (known && sameItems(known.ingredients, [to, wraps])) return known.match
    const match = matchCurves(this.alongKnob(from), this.alongKnob(to), spanLength(this.span), wraps)
    matches.set(from, { ingredients: [to, wraps], match })
    return match
  }

  /** From the loop's start, with a point there, and in shares of the knob's travel. */
  private alongKnob({ times, values, initial }: Points): Curve {
    const { span, range } = this
    const added = times[0] === span.start ? 0 : 1
    const size = times.length + added
    return {
      times: makeColumn(size, (index) => (index < added ? 0 : times[index - added]! - span.start)),
      values: makeColumn(size, (index) =>
        toFraction(range, index < added ? initial : values[index - added]!),
      ),
    }
  }
}

/** The points in the loop. With no value of its own before them, it has the one that the last pass left. */
function inLoop(curve: Curve & { initial: number | null }, span: Span, otherwise: number): Points {
  const left = curve.values[firstAtOrAfter(curve.times, span.end) - 1] ?? curve.values[0] ?? otherwise
  return excerpt({ times: curve.times, values: curve.values, initial: curve.initial ?? left }, span)
}

function excerpt({ times, values, initial }: Points, { start, end }: Span): Points {
  const [first, rest] = [firstAtOrAfter(times, start), firstAtOrAfter(times, end)]
  return {
    times: times.subarray(first, rest),
    values: values.subarray(first, rest),
    initial: values[first - 1] ?? initial,
  }
}
