import { SAME_TIME } from '../../time/timer-queue'
import { indicesWhere, makeColumn } from '../../util/columns'
import { clamp, firstAfter, modulo } from '../../util/numbers'
import { CurveDraft } from '../pattern/curve-draft'
import { emptyControlLane, pointsOf, valueAt, type Point } from '../pattern/curves'
import { expressionLanes, isVelocityPrefix, ownedSpan, SET_UP } from '../pattern/expression'
import { justBefore } from '../pattern/instants'
import { findLane, putLane } from '../pattern/lanes'
import { keepNotes, mergeNotes, pickNotes, type NoteColumns } from '../pattern/notes'
import { laneKey, loopSpan, spanLength } from '../pattern/pattern'
import type { ControlLane, NoteLane, Pattern, Span } from '../pattern/pattern'
import { restValue, targetKey, type ControlTarget } from '../pattern/target'
import type { NotePlaces } from './note-places'

// Takes notes out of a pattern and puts them into one, each with its timing and its own expression.

/** What one note does to one control. Times count from the note's onset. */
interface Expression {
  /** The note's index among the carried ones. */
  readonly note: number
  readonly target: ControlTarget
  readonly end: number
  readonly points: readonly Point[]
}

/** Their `times` are their places, counted from the start of the selection, and may be in any order. */
export interface CarriedNotes extends NoteColumns {
  /** How long after its place each note was played. */
  readonly lateness: Float64Array
  /** Where they were stored, if the edit leaves them there. */
  readonly storedTimes?: Float64Array
  readonly expressions: readonly Expression[]
}

export function readNotes(
  lane: NoteLane,
  indices: readonly number[],
  owned: readonly ControlLane[],
  places: NotePlaces,
  origin: number,
): CarriedNotes {
  const { times, durations, pitches, velocities, releases } = pickNotes(lane, indices)
  const expressions: Expression[] = []
  eachOwnedSpan(lane, indices, owned, (note, control, span) => {
    const onset = times[note]!
    const points = pointsOf(control, span).map(({ time, value }) => ({ time: time - onset, value }))
    // A note with no set-up of its own still began with some value, and has to again.
    if (!(points[0] && points[0].time <= 0) && !isVelocityPrefix(control.target)) {
      const value = valueAt(control, onset)
      if (value !== undefined) points.unshift({ time: -SET_UP / 2, value })
    }
    expressions.push({ note, target: control.target, end: span.end - onset, points })
  })
  const lateness = new Float64Array(times.length)
  for (let note = 0; note < times.length; note++) {
    const placed = places.place(times[note]!)
    times[note] = placed.place - origin
    lateness[note] = placed.lateness
  }
  return { times, durations, pitches, velocities, releases, lateness, expressions }
}

/** `indices` are in order. */
export function removeNotes(
  pattern: Pattern,
  lane: NoteLane,
  indices: readonly number[],
  owned: readonly ControlLane[],
): Pattern {
  const isRemoved = new Uint8Array(lane.times.length)
  for (const index of indices) isRemoved[index] = 1
  const drafts = new Map<ControlLane, CurveDraft>()
  eachOwnedSpan(lane, indices, owned, (_, control, span) => {
    if (!drafts.has(control)) drafts.set(control, new CurveDraft(control))
    overwrite(drafts.get(control)!, lane, span, [])
  })
  const cleared = [...drafts.values()].map((draft) => draft.finish())
  return [keepNotes(lane, (index) => !isRemoved[index]), ...cleared].reduce(putLane, pattern)
}

/** Adds notes to a lane that is in the pattern. One that falls ahead of the loop's start goes to its end, as a lead-in. */
export function writeNotes(
  pattern: Pattern,
  key: string,
  notes: CarriedNotes,
  origin: number,
): { pattern: Pattern; placed: NoteColumns } {
  const lane = findLane(pattern, key) as NoteLane
  const loop = loopSpan(pattern, lane)
  const isInLoop = (time: number): boolean => time >= loop.start - SAME_TIME && time < loop.end
  let leadIn = pattern.leadIn ?? 0
  const timeOf = (note: number): number => {
    const place = origin + notes.times[note]!
    const time = place + notes.lateness[note]!
    if (!isInLoop(origin) && !isInLoop(place)) return time
    if (time >= loop.start - 1e-9)
      return clamp(time, loop.start, place < loop.end ? justBefore(loop.end) : Infinity)
    if (!lane.settings.length) leadIn = Math.max(leadIn, loop.start - time)
    return loop.start + modulo(time - loop.start, spanLength(loop))
  }
  const count = notes.times.length
  const forMidi = (column: Float64Array, least: number): Float64Array =>
    lane.instrument ? column : makeColumn(count, (note) => clamp(Math.round(column[note]!), least, 127))
  const latest = justBefore(pattern.length)
  const placed = {
    ...notes,
    times: notes.storedTimes ?? makeColumn(count, (note) => clamp(timeOf(note), 0, latest)),
    pitches: forMidi(notes.pitches, 0),
    velocities: forMidi(notes.velocities, 1),
  }
  const joined = mergeNotes(lane, placed)
  const edited = putLane(leadIn > 0 ? { ...pattern, leadIn } : pattern, joined)
  return { pattern: lane.instrument ? edited : writeExpressions(edited, joined, placed), placed }
}

/** A note's set-up stays as close to it as it was, and its timing is never made looser. */
export function stretchNotes(notes: CarriedNotes, factor: number): CarriedNotes {
  const stretch = (time: number): number => (time > 0 ? time * factor : time)
  return {
    ...notes,
    times: notes.times.map((time) => time * factor),
    durations: notes.durations.map((duration) => duration * factor),
    lateness: notes.lateness.map((lateness) => lateness * Math.min(1, factor)),
    expressions: notes.expressions.map(({ note, target, end, points }) => ({
      note,
      target,
      end: stretch(end),
      points: points.map(({ time, value }) => ({ time: stretch(time), value })),
    })),
  }
}

/** Makes the loop longer. The notes that lead into its start move to its new end. */
export function extendLoop(pattern: Pattern, end: number, placesOf: (lane: NoteLane) => NotePlaces): Pattern {
  const loop = loopSpan(pattern)
  const window = pattern.window && { ...loop, end }
  let extended: Pattern = { ...pattern, length: Math.max(pattern.length, end), window }
  for (const lane of pattern.lanes) {
    if (lane.kind !== 'notes' || lane.settings.length) continue
    const places = placesOf(lane)
    const leading = indicesWhere(
      lane.times.length,
      (index) =>
        lane.times[index]! > (loop.start + loop.end) / 2 &&
        places.place(lane.times[index]!).place === loop.start,
    )
    if (leading.length === 0) continue
    const owned = expressionLanes(pattern, lane)
    const notes = readNotes(lane, leading, owned, places, loop.start)
    const left = removeNotes(extended, lane, leading, owned)
    extended = writeNotes(left, laneKey(lane), notes, loop.start).pattern
  }
  return extended
}

/** Goes through the notes at `indices`, and for each through the lanes of which it owns a part. */
function eachOwnedSpan(
  notes: NoteLane,
  indices: readonly number[],
  owned: readonly ControlLane[],
  visit: (note: number, control: ControlLane, span: Span) => void,
): void {
  if (owned.length === 0) return
  const lanesOfPitch = new Map<number, ControlLane[]>()
  indices.forEach((index, note) => {
    const pitch = notes.pitches[index]!
    if (!lanesOfPitch.has(pitch))
      lanesOfPitch.set(
        pitch,
        owned.filter(({ target }) => target.kind !== 'polyPressure' || target.number === pitch),
      )
    for (const control of lanesOfPitch.get(pitch)!)
      visit(note, control, ownedSpan(notes, control, notes.times[index]!, notes.durations[index]!))
  })
}

/** `placed` has the times and pitches that the notes were given in `lane`. */
function writeExpressions(pattern: Pattern, lane: NoteLane, placed: CarriedNotes): Pattern {
  const { times, pitches, expressions } = placed
  const drafts = new Map<ControlTarget | number, CurveDraft>()
  const latest = justBefore(pattern.length)
  const place = (note: number, time: number): number => clamp(times[note]! + time, 0, latest)
  for (const { note, target, end, points } of expressions.toSorted(
    (a, b) => times[a.note]! - times[b.note]!,
  )) {
    // A key's pressure goes to the lane of the key that the note has been moved to.
    const id = target.kind === 'polyPressure' ? pitches[note]! : target
    if (!drafts.has(id)) drafts.set(id, new CurveDraft(expressionLane(pattern, lane, target, pitches[note]!)))
    const span = { start: place(note, -SET_UP), end: place(note, Math.max(end, points.at(-1)?.time ?? 0)) }
    const moved = points.map(({ time, value }) => ({ time: place(note, time), value }))
    overwrite(drafts.get(id)!, lane, span, moved)
  }
  return [...drafts.values()].map((draft) => draft.finish()).reduce(putLane, pattern)
}

/** The lane for a control like `source` on the notes' channel; a new one if the pattern has none. */
function expressionLane(
  pattern: Pattern,
  notes: NoteLane,
  source: ControlTarget,
  pitch: number,
): ControlLane {
  const key = source.kind === 'polyPressure' && { number: pitch }
  const target = { ...source, midiChannel: notes.midiChannel, ...key } as ControlTarget
  const empty = emptyControlLane(target, restValue(target) ?? null)
  const found = findLane(pattern, targetKey(target)) as ControlLane | undefined
  return found ?? { ...empty, settings: { ...empty.settings, length: notes.settings.length } }
}

/** The last value holds through the note's release. A next note that had no set-up of its own is given one. */
function overwrite(draft: CurveDraft, notes: NoteLane, span: Span, points: readonly Point[]): void {
  const { target } = draft.original
  const isShared = target.kind !== 'polyPressure' && !isVelocityPrefix(target)
  const next = isShared ? notes.times[firstAfter(notes.times, span.end)] : undefined
  const value = next === undefined ? undefined : draft.valueAt(next)
  draft.splice(span, points)
  if (next === undefined || value === undefined || value === draft.valueAt(next)) return
  const time = Math.max(span.end, next - SET_UP / 2)
  draft.splice({ start: time, end: time }, [{ time, value }])
}
