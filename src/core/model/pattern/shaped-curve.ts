import { clamp, firstAtOrAfter, partitionPoint } from '../../util/numbers'
import { valueAt, valueBefore } from './curves'
import { laneRange } from './depth'
import { ownersAround, ownersOf, SET_UP } from './expression'
import { groupOf, groupTime } from './groups'
import { justBefore } from './instants'
import { loopSpan, type ControlLane, type Lane, type NoteLane, type Pattern, type Span } from './pattern'
import { gridOf, quantiseTime, type Grid, type Shaping } from './quantise'
import { closeSeam, seamOf, smoothCurve, smoothingReach } from './smooth'
import { isContinuous } from './target'

/** A control's curve as it is heard, worked out for one part of the loop at a time, so that no edit costs the whole. */
export class ShapedCurve {
  /** Two with the same ingredients give the same curve. */
  readonly ingredients: readonly unknown[]
  readonly group: readonly Lane[]
  readonly smooths: boolean
  private readonly closesSeam: boolean
  private readonly span: Span
  private readonly grid: Grid | undefined
  /** The quantised notes that this lane's points move with. */
  private readonly owners: NoteLane | undefined

  constructor(
    pattern: Pattern,
    private readonly lane: ControlLane,
    private readonly shaping: Shaping,
  ) {
    const span = (this.span = loopSpan(pattern, lane))
    const canBend = lane.times.length > 0 && isContinuous(lane.target, shaping.instruments)
    const grid = gridOf(pattern, shaping)
    const owners = grid && ownersOf(pattern, lane)
    this.owners = owners?.settings.length === lane.settings.length ? owners : undefined
    this.grid = this.owners && grid
    this.smooths = canBend && lane.settings.smoothing > 0
    this.closesSeam = canBend && shaping.closeSeam
    this.group = groupOf(pattern, lane)
    this.ingredients = [lane, span.start, span.end, this.closesSeam, this.owners, ...this.group]
    if (this.smooths || this.closesSeam) this.ingredients = [...this.ingredients, shaping.instruments]
    if (this.grid) this.ingredients = [...this.ingredients, ...Object.values(this.grid)]
  }

  get isAsStored(): boolean {
    return !this.smooths && !this.closesSeam && !this.owners
  }

  /** The lane, with the starting value that its depth is measured from. Smoothing gives one to a lane that has none. */
  get withPivot(): ControlLane {
    const { lane, span } = this
    const isMoved = this.smooths && lane.initial === null && lane.times[0]! >= span.start
    return isMoved ? { ...lane, initial: valueAt(lane, span.start)! } : lane
  }

  /** Whether anything says where the control is as a pass begins. */
  get hasStartingValue(): boolean {
    const { lane, span } = this
    if (lane.initial !== null || this.wrappedValue() !== undefined) return true
    return lane.times.length > 0 && this.timeOf(0, false) < span.start
  }

  /** The points in a part of the loop. Its `initial` is the value that holds before them. */
  within(part: Span, backwards = false): ControlLane {
    const { lane, span } = this
    const bendsSeam = this.closesSeam && part.end > seamOf(span).start
    if (!this.smooths && !bendsSeam) {
      const points = this.moved(part, backwards)
      const isUnset =
        !backwards && !this.closesSeam && !this.hasStartingValue && !(lane.times[0]! < part.start)
      // Until its first point it is where the last pass left it, which a point outside the loop has no say in.
      const left = lane.values[firstAtOrAfter(lane.times, span.end) - 1] ?? null
      return isUnset ? { ...points, initial: left } : points
    }
    const needed = bendsSeam ? { start: Math.min(part.start, seamOf(span).start), end: span.end } : part
    const range = laneRange(lane, this.shaping.instruments)
    const curve = this.smooths
      ? smoothCurve(this.moved(smoothingReach(lane, span, needed), backwards), span, needed, range)
      : this.moved(needed, backwards)
    const closed = bendsSeam ? closeSeam(curve, span, range, this.opening()) : curve
    const [first, rest] = [firstAtOrAfter(closed.times, part.start), firstAtOrAfter(closed.times, part.end)]
    return excerpt(closed, first, rest, valueBefore(closed, first))
  }

  /** Where each pass starts. With no initial value, it starts where the last one ended and jumps at its first point. */
  private opening(): number {
    const { lane, span } = this
    const jumps = !this.smooths && lane.initial === null && lane.times[0]! > span.start
    return jumps ? lane.values[0]! : valueAt(lane, span.start)!
  }

  /** The stored points in `part`, once they have followed their notes and the rest of their group. */
  private moved(part: Span, backwards: boolean): ControlLane {
    const { lane, span } = this
    const timeOf = (index: number): number => this.timeOf(index, backwards)
    const indexAt = (time: number): number =>
      partitionPoint(lane.times.length, (index) => timeOf(index) < time)
    const [first, rest] = [indexAt(part.start), indexAt(part.end)]
    const isClosed =
      first === 0 &&
      lane.initial === null &&
      this.closesSeam &&
      !this.smooths &&
      lane.times.at(-1)! < span.end
    let before = isClosed ? this.opening() : valueBefore(lane, first)
    if (!this.owners && this.group.length === 1) return excerpt(lane, first, rest, before)
    if (first === indexAt(span.start)) before = this.wrappedValue() ?? before
    const points = excerpt(lane, first, rest, before)
    const times = points.times.map((_, index) => clamp(timeOf(first + index), part.start, part.end))
    return { ...points, times: times.sort() }
  }

  /** A note that is quantised onto the next pass's start takes its set-up along. */
  private wrappedValue(): number | undefined {
    const last = firstAtOrAfter(this.lane.times, this.span.end) - 1
    return this.owners && last >= 0 && this.timeOf(last, false) >= this.span.end
      ? this.lane.values[last]
      : undefined
  }

  /** It never falls as the index rises, so it can be searched. */
  private timeOf(index: number, backwards: boolean): number {
    const { lane, span, owners, grid } = this
    const time = lane.times[index]!
    if (!owners || !grid) {
      const began = this.group.length > 1 ? groupTime(this.group, lane, index) : time
      // Forwards the messages of a group keep their own times, unless an end of the loop would part them.
      if (backwards || began < span.start) return began
      return began < span.end ? Math.min(time, justBefore(span.end)) : time
    }
    if (time < span.start || time >= span.end) return time
    const [own, next] = ownersAround(owners, lane, time).map((note) => owners.times[note])
    const ownMoved = own === undefined ? 0 : quantiseTime(own, span, grid)
    if (own !== undefined && own < span.end && ownMoved >= span.end) return span.end
    const latest = Math.min(justBefore(span.end), quantiseTime(next ?? Infinity, span, grid) - SET_UP)
    return Math.max(span.start, Math.min(time + ownMoved - (own ?? 0), latest))
  }
}

function excerpt(lane: ControlLane, first: number, rest: number, before: number | undefined): ControlLane {
  const [times, values] = [lane.times.subarray(first, rest), lane.values.subarray(first, rest)]
  return { ...lane, times, values, initial: before ?? null }
}
