import { SAME_TIME } from '../../time/timer-queue'
import { finish } from '../../util/job'
import { partitionPoint } from '../../util/numbers'
import { fitToRange, fromFraction, toFraction, type Range } from '../../util/range'
import { spliceColumn } from '../../util/splice'
import type { Device } from '../hardware/device'
import { namedControl } from '../hardware/named-control'
import { laneRange } from '../pattern/depth'
import { emptyControlLane, valueBefore } from '../pattern/curves'
import { groupOf, groupTime, isProgramPart, lanesOf, possibleGroup } from '../pattern/groups'
import { justBefore } from '../pattern/instants'
import { putLane } from '../pattern/lanes'
import { DEFAULT_LANE_SETTINGS, spanLength } from '../pattern/pattern'
import type { ControlLane, Pattern, Span } from '../pattern/pattern'

// A curve is edited as a list of whole values, so that the messages of one value are never parted.

const FOURTEEN_BITS: Range = { min: 0, max: 16383, stepped: true }
/** Keeps the messages of a value that an edit makes in their order. */
const LAG = 1e-7

/** The lanes that carry one value, in the order in which they are sent. */
export interface Curve {
  readonly members: readonly ControlLane[]
  readonly range: Range
  /** Which member holds the value, or its high byte, and which its low byte. */
  readonly main: number
  readonly fine?: number
}

/** One value of a curve, with an entry for each member. */
export interface Step {
  /** From the start of the span. */
  readonly time: number
  readonly values: readonly number[]
  /** How long after `time` each message comes; null where none is sent. */
  readonly lags: readonly (number | null)[]
}

export function curveOf(pattern: Pattern, lane: ControlLane, device: Device | undefined): Curve {
  const group = groupOf(pattern, lane) as ControlLane[]
  const named = namedControl(device, lane.target)
  if (named?.fine) {
    const { muted, length } = lane.settings
    const [high, low] = [named.coarse, named.fine].map(
      (target) =>
        lanesOf(pattern, [target])[0] ?? {
          ...emptyControlLane(target, 0),
          settings: { ...DEFAULT_LANE_SETTINGS, muted, length },
        },
    ) as [ControlLane, ControlLane]
    return pairOf(group[0] === low && group[1] === high ? group : [high, low], high, named.range)
  }
  if (group.length === 2 && !isProgramPart(lane.target))
    return pairOf(group, lanesOf(pattern, possibleGroup(lane.target))[0]!, FOURTEEN_BITS)
  return { members: group, range: named?.range ?? laneRange(lane), main: group.indexOf(lane) }
}

function pairOf(members: ControlLane[], high: ControlLane, range: Range): Curve {
  return { members, range, main: members.indexOf(high), fine: 1 - members.indexOf(high) }
}

/** Where a step lies in the curve's range, from 0 to 1. */
export function levelOf({ range, main, fine }: Curve, { values }: Step): number {
  return toFraction(range, fine === undefined ? values[main]! : 128 * values[main]! + values[fine]!)
}

/** A step at a level. The members that are no part of the level, such as a program's bank, stay as in `like`. */
export function stepAt(curve: Curve, time: number, level: number, like?: Step): Step {
  const { members, range, main, fine } = curve
  const value = fitToRange(range, fromFraction(range, level))
  const values = members.map((member, index) => {
    if (index === main) return fine === undefined ? value : value >> 7
    return index === fine ? value & 127 : (like?.values[index] ?? valueBefore(member, 1) ?? 0)
  })
  return { time, values, lags: like && !like.lags.includes(null) ? like.lags : inOrder(members) }
}

/** The curve within a span. The first step is at its start, with the value that holds there. */
export function readSteps(pattern: Pattern, { members }: Curve, span: Span): Step[] {
  const [next, rest] = [indicesAt(members, span.start), indicesAt(members, endOf(pattern, span))]
  let values = members.map((member, index) => valueBefore(member, next[index]!) ?? NaN)
  if (values.some(Number.isNaN)) return []
  const steps: Step[] = [{ time: 0, values, lags: inOrder(members) }]
  for (let isFirst = true; ; isFirst = false) {
    const times = members.map((member, index) =>
      next[index]! < rest[index]! ? groupTime(members, member, next[index]!) : Infinity,
    )
    const time = Math.min(...times)
    if (time === Infinity) return steps
    const lags = members.map((member, index) =>
      times[index] === time ? member.times[next[index]!]! - time : null,
    )
    values = values.map((held, index) =>
      lags[index] === null ? held : members[index]!.values[next[index]!++]!,
    )
    if (isFirst && time - span.start <= SAME_TIME)
      steps[0] = { time: 0, values, lags: lags.includes(null) ? inOrder(members) : lags }
    else steps.push({ time: Math.max(0, time - span.start), values, lags })
  }
}

/** Puts steps in place of a span. With none, the value before it holds. After it, the curve is as it was. */
export function writeSteps(
  pattern: Pattern,
  { members }: Curve,
  span: Span,
  steps: readonly Step[],
): Pattern {
  const [first, rest] = [indicesAt(members, span.start), indicesAt(members, endOf(pattern, span))]
  const before = members.map((member, index) =>
    first[index]! > 0 ? member.values[first[index]! - 1] : member.initial,
  )
  const after = members.map((member, index) => valueBefore(member, rest[index]!))
  const isAlreadyThere = steps[0]?.values.every((value, index) => value === before[index])
  const written = steps
    .map((step, index) => within(step, (steps[index + 1]?.time ?? spanLength(span)) - step.time))
    .slice(isAlreadyThere ? 1 : 0)
  const left = steps.at(-1)?.values ?? before
  const goesOn = members.every(
    (member, index) => member.times[rest[index]!]! <= span.end + SAME_TIME + index * LAG,
  )
  if (endOf(pattern, span) < Infinity && !goesOn && after.some((value, index) => value !== left[index]))
    if (!after.includes(undefined))
      written.push({ time: spanLength(span), values: after as number[], lags: inOrder(members) })

  return members.reduce((edited, member, index) => {
    const sent = written.filter(({ lags }) => lags[index] !== null)
    const latest = member.times[rest[index]!] ?? justBefore(pattern.length)
    let previous = member.times[first[index]! - 1] ?? 0
    const times = sent.map(({ time, lags }) => {
      return (previous = Math.max(previous, Math.min(latest, span.start + time + lags[index]!)))
    })
    const splice = (column: Float64Array, inserted: number[]): Float64Array =>
      finish(spliceColumn(column, [{ start: first[index]!, end: rest[index]!, inserted }]))
    const values = sent.map((step) => step.values[index]!)
    return putLane(edited, {
      ...member,
      times: splice(member.times, times),
      values: splice(member.values, values),
    })
  }, pattern)
}

/** Each value holds for as long as it did, and so begins where it used to end. */
export function reverseSteps(steps: readonly Step[], length: number): Step[] {
  return steps
    .map(({ values }, index) => {
      const next = steps[index + 1]
      return { time: next ? length - next.time : 0, values, lags: (next ?? steps[0]!).lags }
    })
    .reverse()
}

/** Draws a value's messages closer together if they would run into the next value's. */
function within(step: Step, room: number): Step {
  const longest = Math.max(...step.lags.map((lag) => lag ?? 0))
  if (longest < room || longest === 0) return step
  return { ...step, lags: step.lags.map((lag) => lag && (lag / longest) * (room / 2)) }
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

function inOrder(members: readonly ControlLane[]): number[] {
  return members.map((_, index) => index * LAG)
}
