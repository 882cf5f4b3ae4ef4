// A lane's movements, its own and its takes, and every blend between them.
import { firstAtOrAfter, interpolate, modulo, partitionPoint } from '../../util/numbers'
import { Memo } from '../../util/memo'
import { fromFraction, toFraction, type Range } from '../../util/range'
import type { Instruments } from '../sound/instruments'
import { bytesOf, HIGH_BYTE_WEIGHT, joinBytes } from './bytes'
import { emptyControlLane, valueAt } from './curves'
import { laneRange } from './depth'
import { matchCurves, type Match } from './match'
import { loopSpan, spanLength, type ControlLane, type Curve, type Pattern, type Span } from './pattern'
import { closeSeam, RESOLUTION, smoothCurve } from './smooth'
import { FOURTEEN_BITS, isContinuous } from './target'

/** The times of a match reach no further than this from its loop, in lengths. */
const LAPS_EITHER_SIDE = 4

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
const movements = new Memo<Float64Array, Points>()
/** Apart, since two slots may play the same takes in different directions. */
const matches = { wrapping: new Memo<Points, Match>(), open: new Memo<Points, Match>() }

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
    readonly finish: Finish,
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
    return new Blend(this.match(index, wraps), blend - index, this.span, wraps).within(part, this.range)
  }

  /** A movement with the next. This is the slow part of a blend, and is done only once. */
  match(index: number, wraps: boolean): Match {
    const [from, to] = [this.movement(index), this.movement(index + 1)]
    return matches[wraps ? 'wrapping' : 'open'].get(from, [to], () =>
      matchCurves(this.alongKnob(from), this.alongKnob(to), spanLength(this.span), wraps),
    )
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
    return movements.get(curves[0]!.values, ingredients, () => {
      const [own, low] = curves.map((curve) => inLoop(curve, span, range.min)) as [Points, Points?]
      const whole = low
        ? {
            ...joinBytes(own, low, [own.initial, low.initial]),
            initial: own.initial * HIGH_BYTE_WEIGHT + low.initial,
          }
        : own
      return glides ? this.finished(whole) : whole
    })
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

  /** From the loop's start, with a point there, and in shares of the knob's travel. */
  private alongKnob({ times, values, initial }: Points): Curve {
    const { span, range } = this
    const added = times[0] === span.start ? 0 : 1
    const curve = {
      times: new Float64Array(times.length + added),
      values: new Float64Array(times.length + added),
    }
    curve.values[0] = toFraction(range, initial)
    for (let index = 0; index < times.length; index++) {
      curve.times[index + added] = times[index]! - span.start
      curve.values[index + added] = toFraction(range, values[index]!)
    }
    return curve
  }
}

/** Part of the way through a match. In a loop its points are numbered on through the laps before and after. */
class Blend {
  private readonly from: Curve
  private readonly to: Curve
  private readonly count: number
  private readonly earliest: number

  constructor(
    [from, to]: Match,
    private readonly share: number,
    private readonly span: Span,
    private readonly wraps: boolean,
  ) {
    this.from = from
    this.to = to
    this.count = from.times.length
    this.earliest = wraps ? -LAPS_EITHER_SIDE * this.count : 0
  }

  within(part: Span, range: Range): Points {
    const [first, rest] = [this.pointAt(part.start), this.pointAt(part.end)]
    const [times, values] = [new Float64Array(rest - first), new Float64Array(rest - first)]
    let size = 0
    for (let point = first; point < rest; point++) {
      if (this.isSpare(point)) continue
      times[size] = this.timeOf(point)
      values[size++] = this.valueOf(point, range)
    }
    let before = Math.max(this.earliest, first - 1)
    while (before > this.earliest && this.isSpare(before)) before--
    return {
      times: times.subarray(0, size),
      values: values.subarray(0, size),
      initial: this.valueOf(before, range),
    }
  }

  private pointAt(time: number): number {
    const all = this.wraps ? -2 * this.earliest : this.count
    return this.earliest + partitionPoint(all, (point) => this.timeOf(this.earliest + point) < time)
  }

  private timeOf(point: number): number {
    const laps = Math.floor(point / this.count)
    const own = point - laps * this.count
    const later = laps * spanLength(this.span)
    return (
      this.span.start + interpolate(this.from.times[own]! + later, this.to.times[own]! + later, this.share)
    )
  }

  private valueOf(point: number, range: Range): number {
    const own = modulo(point, this.count)
    return fromFraction(range, interpolate(this.from.values[own]!, this.to.values[own]!, this.share))
  }

  /** A step that only the further take makes, and that is over at once. Without those a blend is as dense as a take. */
  private isSpare(point: number): boolean {
    const { times } = this.share < 0.5 ? this.from : this.to
    const own = modulo(point, this.count)
    return times[own] === times[own + 1] && this.timeOf(point + 1) - this.timeOf(point) < RESOLUTION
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
