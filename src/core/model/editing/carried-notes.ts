import { SAME_TIME } from '../../time/timer-queue'
import { clamp, firstAfter, firstAtOrAfter, modulo } from '../../util/numbers'
import type { NoteName } from '../contract/selection-commands'
import { emptyControlLane, splicePoints, valueAt, type Point } from '../pattern/curves'
import { ownersAround, ownersOf, SET_UP } from '../pattern/expression'
import { justBefore } from '../pattern/instants'
import { findLane, putLane } from '../pattern/lanes'
import { addNotes, mapColumns, noteAt, type Note } from '../pattern/notes'
import { laneKey, loopSpan, spanLength } from '../pattern/pattern'
import type { ControlLane, NoteLane, Pattern, Span } from '../pattern/pattern'
import { restValue, targetKey, type ControlTarget } from '../pattern/target'
import type { NotePlaces } from './note-places'

// Takes notes out of a pattern and puts them into one, each with its timing and its own expression.

const VELOCITY_PREFIX = 88

/** Times count from the note's onset. */
interface Expression {
  readonly target: ControlTarget
  readonly end: number
  readonly points: readonly Point[]
}

/** `time` is its place, counted from the start of the selection. */
export interface CarriedNote extends Note {
  readonly lateness: number
  /** Where it was stored, if the edit leaves it there. */
  readonly staysAt?: number
  readonly expression: readonly Expression[]
}

export function expressionLanes(pattern: Pattern, notes: NoteLane): ControlLane[] {
  return pattern.lanes.filter(
    (lane): lane is ControlLane =>
      lane.kind === 'control' &&
      'midiChannel' in lane.target &&
      lane.target.midiChannel === notes.midiChannel &&
      ownersOf(pattern, lane) === notes,
  )
}

export function readNotes(
  lane: NoteLane,
  indices: readonly number[],
  owned: readonly ControlLane[],
  places: NotePlaces,
  origin: number,
): CarriedNote[] {
  return indices.map((index) => {
    const { time, duration, pitch, velocity, release } = noteAt(lane, index)
    const { place, lateness } = places.place(time)
    const expression = owned.flatMap((control): Expression[] => {
      const span = ownedSpan(lane, index, control)
      if (!span) return []
      const [first, rest] = [firstAtOrAfter(control.times, span.start), firstAfter(control.times, span.end)]
      const points = Array.from(control.times.subarray(first, rest), (at, point) => ({
        time: at - time,
        value: control.values[first + point]!,
      }))
      // A note with no set-up of its own still began with some value, and has to again.
      const atOnset = valueAt(control, time)
      if (atOnset !== undefined && !(points[0] && points[0].time <= 0) && !isPrefix(control.target))
        points.unshift({ time: -SET_UP / 2, value: atOnset })
      return [{ target: control.target, end: span.end - time, points }]
    })
    return { time: place - origin, duration, pitch, velocity, release, lateness, expression }
  })
}

/** `indices` are in order. */
export function removeNotes(
  pattern: Pattern,
  lane: NoteLane,
  indices: readonly number[],
  owned: readonly ControlLane[],
): Pattern {
  const kept = mapColumns(lane, (column) => {
    const left = column.slice()
    indices.forEach((index, count) => left.copyWithin(index - count, index + 1, indices[count + 1]))
    return left.slice(0, column.length - indices.length)
  })
  const cleared = owned.map((control) =>
    indices.reduce((left, index) => {
      const span = ownedSpan(lane, index, control)
      return span ? overwrite(left, lane, span, []) : left
    }, control),
  )
  return [kept, ...cleared].reduce(putLane, pattern)
}

/** Adds notes to a lane that is in the pattern. One that falls ahead of the loop's start goes to its end, as a lead-in. */
export function writeNotes(
  pattern: Pattern,
  key: string,
  notes: readonly CarriedNote[],
  origin: number,
): { pattern: Pattern; names: NoteName[] } {
  const lane = findLane(pattern, key) as NoteLane
  const loop = loopSpan(pattern, lane)
  const isInLoop = (time: number): boolean => time >= loop.start - SAME_TIME && time < loop.end
  let leadIn = pattern.leadIn ?? 0
  const placed = notes.map((note) => {
    let time = note.staysAt ?? origin + note.time + note.lateness
    const wraps = note.staysAt === undefined && (isInLoop(origin) || isInLoop(origin + note.time))
    if (wraps && time < loop.start - 1e-9) {
      if (!lane.settings.length) leadIn = Math.max(leadIn, loop.start - time)
      time = loop.start + modulo(time - loop.start, spanLength(loop))
    } else if (wraps)
      time = clamp(time, loop.start, origin + note.time < loop.end ? justBefore(loop.end) : Infinity)
    const pitch = lane.instrument ? note.pitch : clamp(Math.round(note.pitch), 0, 127)
    const velocity = lane.instrument ? note.velocity : clamp(Math.round(note.velocity), 1, 127)
    return { ...note, pitch, velocity, time: clamp(time, 0, justBefore(pattern.length)) }
  })
  const joined = addNotes(lane, placed)
  let edited = putLane(leadIn > 0 ? { ...pattern, leadIn } : pattern, joined)
  if (!lane.instrument)
    for (const note of placed.toSorted((a, b) => a.time - b.time))
      for (const expression of note.expression) edited = writeExpression(edited, joined, note, expression)
  return { pattern: edited, names: placed.map(({ time, pitch }) => ({ time, pitch })) }
}

/** A note's set-up stays as close to it as it was, and its timing is never made looser. */
export function stretchNote(note: CarriedNote, factor: number): CarriedNote {
  const stretch = (time: number): number => (time > 0 ? time * factor : time)
  return {
    ...note,
    time: note.time * factor,
    duration: note.duration * factor,
    lateness: note.lateness * Math.min(1, factor),
    expression: note.expression.map(({ target, end, points }) => ({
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
    const leading = [...lane.times.keys()].filter(
      (index) =>
        lane.times[index]! > (loop.start + loop.end) / 2 &&
        places.place(lane.times[index]!).place === loop.start,
    )
    if (leading.length === 0) continue
    const owned = expressionLanes(pattern, lane)
    const notes = readNotes(lane, leading, owned, places, loop.start)
    extended = writeNotes(
      removeNotes(extended, lane, leading, owned),
      laneKey(lane),
      notes,
      loop.start,
    ).pattern
  }
  return extended
}

function writeExpression(pattern: Pattern, notes: NoteLane, note: Note, expression: Expression): Pattern {
  const { midiChannel, settings } = notes
  const key = expression.target.kind === 'polyPressure' && { number: note.pitch }
  const target = { ...expression.target, midiChannel, ...key } as ControlTarget
  const empty = emptyControlLane(target, restValue(target) ?? null)
  const lane = (findLane(pattern, targetKey(target)) as ControlLane | undefined) ?? {
    ...empty,
    settings: { ...empty.settings, length: settings.length },
  }
  const place = (time: number): number => clamp(note.time + time, 0, justBefore(pattern.length))
  const points = expression.points.map(({ time, value }) => ({ time: place(time), value }))
  const span = {
    start: place(-SET_UP),
    end: place(Math.max(expression.end, expression.points.at(-1)?.time ?? 0)),
  }
  return putLane(pattern, overwrite(lane, notes, span, points))
}

/** The part of a control's lane that belongs to a note, if any does. */
function ownedSpan(notes: NoteLane, index: number, control: ControlLane): Span | undefined {
  const { time, duration, pitch } = noteAt(notes, index)
  if (control.target.kind === 'polyPressure' && control.target.number !== pitch) return undefined
  const next = notes.times[ownersAround(notes, control, time)[1]] ?? Infinity
  return { start: time - SET_UP, end: justBefore(Math.min(time + duration + SET_UP, next - SET_UP)) }
}

/** The last value holds through the note's release. A next note that had no set-up of its own is given one. */
function overwrite(lane: ControlLane, notes: NoteLane, span: Span, points: readonly Point[]): ControlLane {
  const edited = splicePoints(lane, span, points)
  const next = notes.times[firstAfter(notes.times, span.end)]
  if (next === undefined || lane.target.kind === 'polyPressure' || isPrefix(lane.target)) return edited
  const value = valueAt(lane, next)
  if (value === undefined || value === valueAt(edited, next)) return edited
  const time = Math.max(span.end, next - SET_UP / 2)
  return splicePoints(edited, { start: time, end: time }, [{ time, value }])
}

function isPrefix(target: ControlTarget): boolean {
  return target.kind === 'cc' && target.number === VELOCITY_PREFIX
}
