import { SAME_TIME } from '../../time/timer-queue'
import { makeColumn } from '../../util/columns'
import { partitionPoint } from '../../util/numbers'
import { sameItems } from '../../util/objects'
import { fromFraction, toFraction, type Range } from '../../util/range'
import { spliceColumn } from '../../util/splice'
import { laneRange } from '../pattern/depth'
import { emptyControlLane, valueBefore } from '../pattern/curves'
import { groupOf, groupTime, isProgramPart, lanesOf, possibleGroup } from '../pattern/groups'
import { justBefore } from '../pattern/instants'
import { putLane } from '../pattern/lanes'
import { DEFAULT_LANE_SETTINGS, spanLength } from '../pattern/pattern'
import type { ControlLane, Pattern, Span } from '../pattern/pattern'
import { FOURTEEN_BITS } from '../pattern/target'
import type { EditContext } from './context'

// A curve is edited as a list of whole values, so that the messages of one value are never parted.

/** Keeps the messages of a value that an edit makes in their order. */
const LAG = 1e-7

/** The lanes that carry one value, in the order in which they are sent. */
export interface CurveLanes {
  readonly members: readonly ControlLane[]
  readonly range: Range
  /** Which member holds the value, or its high byte, and which its low byte. */
  readonly main: number
  readonly fine?: number
  /** As in a `NamedControl`. */
  readonly spareBits?: number
}

/** A curve's whole values in order. `values` and `lags` have a column for each member. */
export interface CurveSteps {
  /** From the start of the span. */
  readonly times: Float64Array
  readonly values: readonly Float64Array[]
  /** How long after its step's time each message comes; NaN where none is sent. */
  readonly lags: readonly Float64Array[]
}

export function curveOf(
  pattern: Pattern,
  lane: ControlLane,
  { names, instruments }: EditContext,
): CurveLanes {
  const group = groupOf(pattern, lane) as ControlLane[]
  const named = lane.layer ? undefined : names(lane.target)
  if (named?.fine) {
    const { muted, length } = lane.settings
    const [high, low] = [named.coarse, named.fine].map(
      (target) =>
        lanesOf(pattern, [target])[0] ?? {
          ...emptyControlLane(target, 0),
          settings: { ...DEFAULT_LANE_SETTINGS, muted, length },
        },
    ) as [ControlLane, ControlLane]
    const members = group[0] === low && group[1] === high ? group : [high, low]
    return { ...pairOf(members, high, named.range), spareBits: named.spareBits }
  }
  if (group.length === 2 && !isProgramPart(lane.target))
    return pairOf(group, lanesOf(pattern, possibleGroup(lane.target), lane.layer)[0]!, FOURTEEN_BITS)
  return { members: group, range: named?.range ?? laneRange(lane, instruments), main: group.indexOf(lane) }
}

function pairOf(members: ControlLane[], high: ControlLane, range: Range): CurveLanes {
  return { members, range, main: members.indexOf(high), fine: 1 - members.indexOf(high) }
}

/** Where each step lies in the curve's range, from 0 to 1. */
export function levelsOf(
  { range, main, fine, spareBits = 0 }: CurveLanes,
  { values }: CurveSteps,
): Float64Array {
  return values[main]!.map((value, step) =>
    toFraction(range, fine === undefined ? value : (128 * value + values[fine]![step]!) >> spareBits),
  )
}

/** Steps at some levels. The members that are no part of the level, such as a program's bank, stay as in `like`. */
export function stepsAt(
  curve: CurveLanes,
  times: Float64Array,
  levels: Float64Array,
  like?: CurveSteps,
): CurveSteps {
  const { members, range, main, fine, spareBits = 0 } = curve
  const whole = levels.map((level) => fromFraction(range, level) * 2 ** spareBits)
  const values = members.map((member, index) => {
    if (index === main) return fine === undefined ? whole : whole.map((value) => value >> 7)
    if (index === fine) return whole.map((value) => value & 127)
    return like?.values[index] ?? new Float64Array(times.length).fill(valueBefore(member, 1) ?? 0)
  })
  const lags = members.map((_, index) =>
    makeColumn(times.length, (step) =>
      like && sendsAll(like, step) ? like.lags[index]![step]! : index * LAG,
    ),
  )
  return { times, values, lags }
}

export function mapSteps(steps: CurveSteps, change: (column: Float64Array) => Float64Array): CurveSteps {
  return { times: change(steps.times), values: steps.values.map(change), lags: steps.lags.map(change) }
}

/** The curve within a span. The first step is at its start, with the value that holds there. */
export function readSteps(pattern: Pattern, { members }: CurveLanes, span: Span): CurveSteps {
  const [next, rest] = [indicesAt(members, span.start), indicesAt(members, endOf(pattern, span))]
  const held = members.map((member, index) => valueBefore(member, next[index]!) ?? NaN)
  if (held.some(Number.isNaN)) return blankSteps(members, 0)
  const most = rest.reduce((sum, end, index) => sum + end - next[index]!, 1)
  const steps = blankSteps(members, most)
  const nextTime = (index: number): number =>
    next[index]! < rest[index]! ? groupTime(members, members[index]!, next[index]!) : Infinity
  const due = members.map((_, index) => nextTime(index))
  const beginsWithPoint = Math.min(...due) - span.start <= SAME_TIME
  let count = 0
  for (let time = beginsWithPoint ? Math.min(...due) : -Infinity; time < Infinity; time = Math.min(...due)) {
    steps.times[count] = count === 0 ? 0 : Math.max(0, time - span.start)
    for (let index = 0; index < members.length; index++) {
      const isSent = due[index] === time
      steps.lags[index]![count] = isSent ? members[index]!.times[next[index]!]! - time : NaN
      if (isSent) {
        held[index] = members[index]!.values[next[index]!++]!
        due[index] = nextTime(index)
      }
      steps.values[index]![count] = held[index]!
    }
    count++
  }
  if (!sendsAll(steps, 0)) steps.lags.forEach((lags, index) => (lags[0] = index * LAG))
  return mapSteps(steps, (column) => column.subarray(0, count))
}

/** Puts steps in place of a span. With none, the value before it holds. After it, the curve is as it was. */
export function writeSteps(
  pattern: Pattern,
  { members }: CurveLanes,
  span: Span,
  steps = blankSteps(members, 0),
): Pattern {
  const count = steps.times.length
  const [first, rest] = [indicesAt(members, span.start), indicesAt(members, endOf(pattern, span))]
  const before = members.map((member, index) =>
    first[index]! > 0 ? member.values[first[index]! - 1] : member.initial,
  )
  const after = members.map((member, index) => valueBefore(member, rest[index]!))
  const left = count > 0 ? steps.values.map((values) => values.at(-1)) : before
  const isAlreadyThere = count > 0 && steps.values.every((values, index) => values[0] === before[index])
  const goesOn = members.every(
    (member, index) => member.times[rest[index]!]! <= span.end + SAME_TIME + index * LAG,
  )
  const resumes =
    endOf(pattern, span) < Infinity && !goesOn && !after.includes(undefined) && !sameItems(after, left)

  return members.reduce((edited, member, index) => {
    const [times, values] = [new Float64Array(count + 1), new Float64Array(count + 1)]
    const latest = member.times[rest[index]!] ?? justBefore(pattern.length)
    const earliest = member.times[first[index]! - 1] ?? 0
    let sent = 0
    const send = (time: number, lag: number, value: number): void => {
      times[sent] = Math.max(
        sent > 0 ? times[sent - 1]! : earliest,
        Math.min(latest, span.start + time + lag),
      )
      values[sent++] = value
    }
    for (let step = isAlreadyThere ? 1 : 0; step < count; step++) {
      const lag = lagOf(steps, step, index, spanLength(span))
      if (!Number.isNaN(lag)) send(steps.times[step]!, lag, steps.values[index]![step]!)
    }
    if (resumes) send(spanLength(span), index * LAG, after[index]!)
    const splice = (column: Float64Array, inserted: Float64Array): Float64Array =>
      spliceColumn(column, [
        { start: first[index]!, end: rest[index]!, inserted: inserted.subarray(0, sent) },
      ])
    return putLane(edited, {
      ...member,
      times: splice(member.times, times),
      values: splice(member.values, values),
    })
  }, pattern)
}

/** Each value holds for as long as it did, and so begins where the next one did. */
export function reverseSteps({ times, values, lags }: CurveSteps, length: number): CurveSteps {
  const count = times.length
  return {
    times: makeColumn(count, (step) => (step === 0 ? 0 : length - times[count - step]!)),
    values: values.map((column) => column.toReversed()),
    lags: lags.map((column) => makeColumn(count, (step) => column[(count - step) % count]!)),
  }
}

function blankSteps(members: readonly ControlLane[], count: number): CurveSteps {
  const blank = (): Float64Array => new Float64Array(count)
  return { times: blank(), values: members.map(blank), lags: members.map(blank) }
}

function sendsAll({ lags }: CurveSteps, step: number): boolean {
  return lags.every((column) => !Number.isNaN(column[step]))
}

/** A value's messages are drawn closer together if they would run into the next value's. */
function lagOf({ times, lags }: CurveSteps, step: number, member: number, length: number): number {
  const lag = lags[member]![step]!
  if (!lag) return lag
  const room = (step + 1 < times.length ? times[step + 1]! : length) - times[step]!
  const longest = lags.reduce((most, column) => Math.max(most, column[step] || 0), 0)
  return longest < room ? lag : (lag / longest) * (room / 2)
}

/** For each member, its first point that belongs to a value at or after `time`. */
function indicesAt(members: readonly ControlLane[], time: number): number[] {
  return members.map((member) =>
    partitionPoint(member.times.length, (index) => groupTime(members, member, index) < time - SAME_TIME),
  )
}

/** A take's last values lie a mere instant before its end. */
function endOf(pattern: Pattern, span: Span): number {
  return span.end < pattern.length - SAME_TIME ? span.end : Infinity
}
