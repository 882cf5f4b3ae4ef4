import { SAME_TIME } from '../../time/timer-queue'
import { joinColumns, pickValues, sortedIndices } from '../../util/columns'
import { firstAtOrAfter } from '../../util/numbers'
import { sameItems } from '../../util/objects'
import { UserError } from '../../util/user-error'
import { MAX_NAMED_NOTES, type Selection } from '../contract/selection-commands'
import { expressionLanes } from '../pattern/expression'
import { justBefore } from '../pattern/instants'
import { findLane, putLane } from '../pattern/lanes'
import { laneKey, loopSpan, MAX_LOOP_LENGTH } from '../pattern/pattern'
import type { ControlLane, DataLane, Lane, NoteLane, Pattern, Span } from '../pattern/pattern'
import { extendLoop, readNotes, removeNotes, stretchNotes, writeNotes } from './carried-notes'
import type { CarriedNotes } from './carried-notes'
import type { EditContext } from './context'
import { curveOf, readSteps, writeSteps, type CurveLanes, type CurveSteps } from './curve-steps'
import { namedNotes, NotePlaces } from './note-places'

export interface NotesPart {
  readonly kind: 'notes'
  readonly lane: NoteLane
  readonly notes: CarriedNotes
  /** Where they were in `lane`, and the lanes that had their expression. */
  readonly indices: readonly number[]
  readonly owned: readonly ControlLane[]
  /** They are all that the span held, and not a choice from it. */
  readonly isWholeSpan: boolean
}

export interface CurvePart {
  readonly kind: 'control'
  readonly lane: ControlLane
  readonly curve: CurveLanes
  readonly steps: CurveSteps
}

interface DataPart {
  readonly kind: 'data'
  readonly lane: DataLane
  readonly times: Float64Array
  readonly events: DataLane['events']
}

export type ExcerptPart = NotesPart | CurvePart | DataPart

/** What a selection holds, with times counted from its start. */
export interface Excerpt {
  readonly unit: Pattern['unit']
  readonly length: number
  readonly parts: readonly ExcerptPart[]
}

/** A pattern after an edit, and where the selection is in it. */
export interface Edited {
  readonly pattern: Pattern
  readonly selection: Selection
}

export function selectedNotes(
  pattern: Pattern,
  lane: NoteLane,
  selection: Selection,
  context: EditContext,
): number[] {
  const key = laneKey(lane)
  const chosen = selection.lanes.find((each) => each.lane === key)
  if (!chosen) return []
  return chosen.notes
    ? namedNotes(lane, chosen.notes)
    : new NotePlaces(pattern, lane, context).within(selection)
}

/** Notes take along the expression that `carries` accepts, and those lanes are then no curves of their own. */
export function readExcerpt(
  pattern: Pattern,
  selection: Selection,
  context: EditContext,
  carries: (lane: ControlLane) => boolean = () => true,
): Excerpt {
  const chosen = new Map(selection.lanes.map((each) => [each.lane, each]))
  const lanes = pattern.lanes.filter((lane) => chosen.has(laneKey(lane)))
  const taken = new Set<Lane>()
  const parts: ExcerptPart[] = []
  for (const lane of lanes) {
    if (lane.kind !== 'notes') continue
    const indices = selectedNotes(pattern, lane, selection, context)
    const owned = expressionLanes(pattern, lane).filter(carries)
    const notes = readNotes(lane, indices, owned, new NotePlaces(pattern, lane, context), selection.start)
    parts.push({ kind: 'notes', lane, notes, indices, owned, isWholeSpan: !chosen.get(laneKey(lane))!.notes })
    for (const each of owned) taken.add(each)
  }
  for (const lane of lanes) {
    if (lane.kind === 'data') {
      const [first, rest] = dataIndices(lane, selection)
      const times = lane.times.subarray(first, rest).map((time) => time - selection.start)
      parts.push({ kind: 'data', lane, times, events: lane.events.slice(first, rest) })
    } else if (lane.kind === 'control' && !taken.has(lane)) {
      const curve = curveOf(pattern, lane, context)
      parts.push({ kind: 'control', lane, curve, steps: readSteps(pattern, curve, selection) })
      for (const member of curve.members) taken.add(member)
    }
  }
  return { unit: pattern.unit, length: selection.end - selection.start, parts }
}

/** Takes out of a pattern the excerpt that was read from a span of it. */
export function removeExcerpt(pattern: Pattern, { parts }: Excerpt, span: Span): Pattern {
  return parts.reduce((left, part) => {
    if (part.kind === 'notes') return removeNotes(left, part.lane, part.indices, part.owned)
    if (part.kind === 'control') return writeSteps(left, part.curve, span)
    const { lane } = part
    const [first, rest] = dataIndices(lane, span)
    const times = joinColumns(lane.times.subarray(0, first), lane.times.subarray(rest))
    return putLane(left, { ...lane, times, events: lane.events.toSpliced(first, rest - first) })
  }, pattern)
}

/** Puts an excerpt down on lanes that the pattern has, and within its length. Curves replace what is there; notes and events join it. */
export function writeExcerpt(
  pattern: Pattern,
  excerpt: Excerpt,
  start: number,
  context: EditContext,
): Edited {
  const span = { start, end: start + excerpt.length }
  let edited = pattern
  const lanes = excerpt.parts.map((part): Selection['lanes'][number] => {
    const key = laneKey(part.lane)
    if (part.kind === 'control') {
      const members = part.curve.members.map(
        (member) => (findLane(edited, laneKey(member)) as ControlLane) ?? member,
      )
      edited = writeSteps(edited, { ...part.curve, members }, span, part.steps)
    } else if (part.kind === 'data') {
      const lane = findLane(edited, key) as DataLane
      const latest = justBefore(Math.min(span.end, edited.length))
      const added = part.times.map((time) => Math.min(Math.max(start, start + time), latest))
      const [times, events] = [joinColumns(lane.times, added), lane.events.concat(part.events)]
      const order = sortedIndices(times)
      edited = putLane(edited, {
        ...lane,
        times: pickValues(times, order),
        events: order.map((index) => events[index]!),
      })
    } else {
      const { pattern: written, placed } = writeNotes(edited, key, part.notes, start)
      edited = written
      if (placed.times.length > MAX_NAMED_NOTES) return { lane: key }
      // Notes that have landed among others have to be told from them by name.
      const lane = findLane(edited, key) as NoteLane
      const names = Array.from(placed.times, (time, index) => ({ time, pitch: placed.pitches[index]! }))
      const isSpan =
        part.isWholeSpan &&
        sameItems(new NotePlaces(edited, lane, context).within(span), namedNotes(lane, names))
      if (!isSpan) return { lane: key, notes: names }
    }
    return { lane: key }
  })
  return { pattern: edited, selection: { ...span, lanes } }
}

export function stretchExcerpt(excerpt: Excerpt, factor: number): Excerpt {
  const later = (time: number): number => time * factor
  const parts = excerpt.parts.map((part): ExcerptPart => {
    if (part.kind === 'notes') return { ...part, notes: stretchNotes(part.notes, factor) }
    if (part.kind === 'data') return { ...part, times: part.times.map(later) }
    return { ...part, steps: { ...part.steps, times: part.steps.times.map(later) } }
  })
  return { ...excerpt, length: excerpt.length * factor, parts }
}

/** A loop grows to hold what runs over its end: a synced one by whole bars. Lanes of their own length keep that. */
export function makeRoom(pattern: Pattern, { parts }: Excerpt, span: Span, context: EditContext): Pattern {
  const loop = loopSpan(pattern)
  const slack = 1e-6
  let roomy = pattern
  const isInLoop = span.start >= loop.start - slack && span.start <= loop.end + slack
  if (isInLoop && span.end > loop.end + slack && parts.some(({ lane }) => !lane.settings.length)) {
    const bars = Math.ceil((span.end - loop.start) / context.bar - slack)
    const end = pattern.unit === 'beats' ? loop.start + bars * context.bar : span.end
    roomy = extendLoop(pattern, end, (lane) => new NotePlaces(pattern, lane, context))
  }
  if (span.end > roomy.length + slack) roomy = { ...roomy, length: span.end, window: loopSpan(roomy) }
  if (roomy.length > MAX_LOOP_LENGTH) throw new UserError('The loop cannot be made that long.')
  return roomy
}

function dataIndices({ times }: DataLane, { start, end }: Span): [number, number] {
  return [firstAtOrAfter(times, start - SAME_TIME), firstAtOrAfter(times, end)]
}
