import { clamp, firstAfter, firstAtOrAfter } from '../../util/numbers'
import { CurveDraft } from './curve-draft'
import { pointsOf, valueAt, type Point } from './curves'
import { lanesOf } from './groups'
import { justBefore } from './instants'
import { findLane, putLane } from './lanes'
import type { Note } from './notes'
import { noteLaneKey, type ControlLane, type NoteLane, type Pattern, type Span } from './pattern'
import type { ControlTarget } from './target'

// A note's own expression: its polyphonic pressure and its velocity prefix, and on a channel that plays one note at
// a time and sets each one up first, as MPE does, also the channel's bend, pressure and timbre.

/** A note's set-up comes no further ahead of it than this, in seconds or beats. */
export const SET_UP = 0.012
const TIMBRE = 74
export const VELOCITY_PREFIX = 88
/** So many of a channel's first notes decide whether it sets each one up. */
const NOTES_SAMPLED = 32
/** A key's pressure is looked for among so many of the notes around it. */
const NOTES_SEARCHED = 256

/** The lane of the notes that own this lane's points; undefined for a control that belongs to no note. */
export function ownersOf(pattern: Pattern, { target }: ControlLane): NoteLane | undefined {
  const number = target.kind === 'cc' ? target.number : undefined
  const isAlwaysOwned = target.kind === 'polyPressure' || number === VELOCITY_PREFIX
  const mayBeOwned = target.kind === 'bend' || target.kind === 'pressure' || number === TIMBRE
  if (!('midiChannel' in target) || target.port !== undefined || !(isAlwaysOwned || mayBeOwned))
    return undefined
  const notes = findLane(pattern, noteLaneKey(target.midiChannel, null)) as NoteLane | undefined
  return notes && (isAlwaysOwned || setsUpEachNote(pattern, notes)) ? notes : undefined
}

/** The lanes whose points belong to these notes. */
export function expressionLanes(pattern: Pattern, notes: NoteLane): ControlLane[] {
  return pattern.lanes.filter(
    (lane): lane is ControlLane =>
      lane.kind === 'control' &&
      'midiChannel' in lane.target &&
      lane.target.midiChannel === notes.midiChannel &&
      ownersOf(pattern, lane) === notes,
  )
}

export function isVelocityPrefix(target: ControlTarget): boolean {
  return target.kind === 'cc' && target.number === VELOCITY_PREFIX
}

/** The indices of the note that owns a point at `time`, and of the next that owns any; −1 where there is none. */
export function ownersAround(notes: NoteLane, { target }: ControlLane, time: number): [number, number] {
  const next = firstAfter(notes.times, time + SET_UP)
  return [findOwner(notes, target, next - 1, -1), findOwner(notes, target, next, 1)]
}

/** The part of a control's lane that belongs to a note. */
export function ownedSpan(notes: NoteLane, { target }: ControlLane, time: number, duration: number): Span {
  const owner = findOwner(notes, target, firstAfter(notes.times, time + SET_UP), 1)
  const next = owner < 0 ? Infinity : notes.times[owner]!
  return { start: time - SET_UP, end: justBefore(Math.min(time + duration + SET_UP, next - SET_UP)) }
}

function findOwner({ pitches }: NoteLane, target: ControlTarget, from: number, step: 1 | -1): number {
  const end = clamp(from + step * NOTES_SEARCHED, -1, pitches.length)
  for (let index = from; index !== end; index += step)
    if (target.kind !== 'polyPressure' || pitches[index] === target.number) return index
  return -1
}

export interface NoteMove {
  readonly from: Pick<Note, 'time' | 'duration' | 'pitch'>
  /** The note's new time, or null if it is deleted. */
  readonly to: number | null
}

/** Takes the notes' own expression along with an edit of `notes`, which is still in `pattern` as it was. */
export function moveExpression(pattern: Pattern, notes: NoteLane, moves: readonly NoteMove[]): Pattern {
  const inOrder = moves.filter(({ from, to }) => to !== from.time).sort((a, b) => a.from.time - b.from.time)
  return expressionLanes(pattern, notes).reduce(
    (edited, lane) => putLane(edited, movePoints(lane, notes, inOrder, pattern.length)),
    pattern,
  )
}

function movePoints(
  lane: ControlLane,
  notes: NoteLane,
  moves: readonly NoteMove[],
  length: number,
): ControlLane {
  const { target } = lane
  const carried = moves
    .filter(({ from }) => target.kind !== 'polyPressure' || target.number === from.pitch)
    .map(({ from, to }) => ({
      span: ownedSpan(notes, lane, from.time, from.duration),
      shift: to === null ? null : to - from.time,
    }))
  if (carried.length === 0) return lane

  const draft = new CurveDraft(lane)
  /** The old curve takes over again at the span's end, unless the pattern ends there. */
  const overwrite = (span: Span, points: readonly Point[]): void => {
    const resumed = draft.valueAt(span.end)
    const goesOn = resumed === undefined || resumed === (points.at(-1)?.value ?? draft.valueUntil(span.start))
    draft.splice(
      span,
      goesOn || span.end >= length ? points : [...points, { time: span.end, value: resumed }],
    )
  }
  // All are lifted before any is put down, since a note may land where another has just been.
  for (const { span } of carried) overwrite(span, [])
  for (const { span, shift } of carried) {
    if (shift === null) continue
    const place = (time: number): number => clamp(time + shift, 0, justBefore(length))
    const points = pointsOf(lane, span)
    // A note with no set-up of its own still began with some value, and has to again.
    const atOnset = valueAt(lane, span.start + SET_UP)
    if (atOnset !== undefined && !(points[0] && points[0].time <= span.start + SET_UP))
      points.unshift({ time: span.start, value: atOnset })
    const landing = { start: place(span.start), end: place(span.end) }
    const placed = points.map(({ time, value }) => ({ time: place(time), value }))
    if (isVelocityPrefix(target)) draft.splice(landing, placed)
    else overwrite(landing, placed)
  }
  return draft.finish()
}

function setsUpEachNote(pattern: Pattern, { midiChannel, times }: NoteLane): boolean {
  const setUps = lanesOf(pattern, [
    { kind: 'bend', midiChannel },
    { kind: 'cc', midiChannel, number: VELOCITY_PREFIX },
  ])
  const sample = times.subarray(0, NOTES_SAMPLED)
  const prepared = sample.filter((time) =>
    setUps.some((lane) => firstAfter(lane.times, time) > firstAtOrAfter(lane.times, time - SET_UP)),
  )
  return prepared.length > 0 && prepared.length * 2 >= sample.length
}
