import { SAME_TIME } from '../../time/timer-queue'
import type { Json } from '../../util/json'
import { firstAtOrAfter } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import { MAX_NAMED_NOTES, type Selection } from '../contract/selection-commands'
import { justBefore } from '../pattern/instants'
import { findLane, putLane } from '../pattern/lanes'
import { laneKey, loopSpan, MAX_LOOP_LENGTH } from '../pattern/pattern'
import type { ControlLane, DataLane, Lane, NoteLane, Pattern, Span } from '../pattern/pattern'
import { expressionLanes, extendLoop, readNotes, removeNotes, stretchNote, writeNotes } from './carried-notes'
import type { CarriedNote } from './carried-notes'
import type { EditContext } from './context'
import { curveOf, readSteps, writeSteps, type Curve, type Step } from './curve-steps'
import { namedNotes, NotePlaces } from './note-places'

export interface NotesPart {
  readonly kind: 'notes'
  readonly lane: NoteLane
  readonly notes: readonly CarriedNote[]
  /** Where they were in `lane`, and the lanes that had their expression. */
  readonly indices: readonly number[]
  readonly owned: readonly ControlLane[]
  /** They are all that the span held, and not a choice from it. */
  readonly isWholeSpan: boolean
}

export interface CurvePart {
  readonly kind: 'control'
  readonly lane: ControlLane
  readonly curve: Curve
  readonly steps: readonly Step[]
}

interface DataPart {
  readonly kind: 'data'
  readonly lane: DataLane
  readonly events: readonly { readonly time: number; readonly event: Json }[]
}

export type Part = NotesPart | CurvePart | DataPart

/** What a selection holds, with times counted from its start. */
export interface Clip {
  readonly unit: Pattern['unit']
  readonly length: number
  readonly parts: readonly Part[]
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
export function readClip(
  pattern: Pattern,
  selection: Selection,
  context: EditContext,
  carries: (lane: ControlLane) => boolean = () => true,
): Clip {
  const chosen = new Map(selection.lanes.map((each) => [each.lane, each]))
  const lanes = pattern.lanes.filter((lane) => chosen.has(laneKey(lane)))
  const taken = new Set<Lane>()
  const parts: Part[] = []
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
      const events = eventsOf(lane).slice(...dataIndices(lane, selection))
      parts.push({
        kind: 'data',
        lane,
        events: events.map(({ time, event }) => ({ time: time - selection.start, event })),
      })
    } else if (lane.kind === 'control' && !taken.has(lane)) {
      const curve = curveOf(pattern, lane, context.device)
      parts.push({ kind: 'control', lane, curve, steps: readSteps(pattern, curve, selection) })
      for (const member of curve.members) taken.add(member)
    }
  }
  return { unit: pattern.unit, length: selection.end - selection.start, parts }
}

/** Takes out of a pattern the clip that was read from a span of it. */
export function removeClip(pattern: Pattern, { parts }: Clip, span: Span): Pattern {
  return parts.reduce((left, part) => {
    if (part.kind === 'notes') return removeNotes(left, part.lane, part.indices, part.owned)
    if (part.kind === 'control') return writeSteps(left, part.curve, span, [])
    const [first, rest] = dataIndices(part.lane, span)
    return putLane(left, withEvents(part.lane, eventsOf(part.lane).toSpliced(first, rest - first)))
  }, pattern)
}

/** Puts a clip down on lanes that the pattern has, and within its length. Curves replace what is there; notes and events join it. */
export function writeClip(pattern: Pattern, clip: Clip, start: number, context: EditContext): Edited {
  const span = { start, end: start + clip.length }
  let edited = pattern
  const lanes = clip.parts.map((part): Selection['lanes'][number] => {
    const key = laneKey(part.lane)
    if (part.kind === 'control') {
      const members = part.curve.members.map(
        (member) => (findLane(edited, laneKey(member)) as ControlLane) ?? member,
      )
      edited = writeSteps(edited, { ...part.curve, members }, span, part.steps)
    } else if (part.kind === 'data') {
      const lane = findLane(edited, key) as DataLane
      const latest = justBefore(Math.min(span.end, edited.length))
      const added = part.events.map(({ time, event }) => ({
        time: Math.min(Math.max(start, start + time), latest),
        event,
      }))
      edited = putLane(
        edited,
        withEvents(
          lane,
          [...eventsOf(lane), ...added].sort((a, b) => a.time - b.time),
        ),
      )
    } else {
      const { pattern: written, names } = writeNotes(edited, key, part.notes, start)
      edited = written
      const lane = findLane(edited, key) as NoteLane
      // Notes that have landed among others have to be told from them by name.
      const isSpan =
        names.length > MAX_NAMED_NOTES ||
        (part.isWholeSpan &&
          new NotePlaces(edited, lane, context).within(span).join() === namedNotes(lane, names).join())
      if (!isSpan) return { lane: key, notes: names }
    }
    return { lane: key }
  })
  return { pattern: edited, selection: { ...span, lanes } }
}

export function stretchClip(clip: Clip, factor: number): Clip {
  const later = <Item extends { time: number }>(item: Item): Item => ({ ...item, time: item.time * factor })
  const parts = clip.parts.map((part): Part => {
    if (part.kind === 'notes') return { ...part, notes: part.notes.map((note) => stretchNote(note, factor)) }
    if (part.kind === 'data') return { ...part, events: part.events.map(later) }
    return { ...part, steps: part.steps.map(later) }
  })
  return { ...clip, length: clip.length * factor, parts }
}

/** A loop grows to hold what runs over its end: a synced one by whole bars. Lanes of their own length keep that. */
export function makeRoom(pattern: Pattern, { parts }: Clip, span: Span, context: EditContext): Pattern {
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

function eventsOf({ times, events }: DataLane): DataPart['events'] {
  return events.map((event, index) => ({ time: times[index]!, event }))
}

function withEvents(lane: DataLane, events: DataPart['events']): DataLane {
  return {
    ...lane,
    times: Float64Array.from(events, ({ time }) => time),
    events: events.map(({ event }) => event),
  }
}
