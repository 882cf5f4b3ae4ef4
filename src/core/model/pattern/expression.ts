import { firstAfter, firstAtOrAfter } from '../../util/numbers'
import { overwriteSpan, splicePoints, valueAt, type Point } from './curves'
import { lanesOf } from './groups'
import { justBefore } from './instants'
import { findLane, putLane } from './lanes'
import type { Note } from './notes'
import { noteLaneKey, type ControlLane, type NoteLane, type Pattern } from './pattern'

// A note's own expression: its polyphonic pressure and its velocity prefix, and on a channel that plays one note at
// a time and sets each one up first, as MPE does, also the channel's bend, pressure and timbre.

/** A note's set-up comes no further ahead of it than this, in seconds or beats. */
export const SET_UP = 0.012
const TIMBRE = 74
const VELOCITY_PREFIX = 88
/** So many of a channel's first notes decide whether it sets each one up. */
const NOTES_SAMPLED = 32
/** A key's pressure is looked for among so many of the notes around it. */
const NOTES_SEARCHED = 256

/** The lane of the notes that own this lane's points; undefined for a control that belongs to no note. */
export function ownersOf(pattern: Pattern, { target }: ControlLane): NoteLane | undefined {
  const number = target.kind === 'cc' ? target.number : undefined
  const isAlwaysOwned = target.kind === 'polyPressure' || number === VELOCITY_PREFIX
  const mayBeOwned = target.kind === 'bend' || target.kind === 'pressure' || number === TIMBRE
  if (!('midiChannel' in target) || !(isAlwaysOwned || mayBeOwned)) return undefined
  const notes = findLane(pattern, noteLaneKey(target.midiChannel, null)) as NoteLane | undefined
  return notes && (isAlwaysOwned || setsUpEachNote(pattern, notes)) ? notes : undefined
}

/** The indices of the note that owns a point at `time`, and of the next that owns any; −1 where there is none. */
export function ownersAround(notes: NoteLane, { target }: ControlLane, time: number): [number, number] {
  const next = firstAfter(notes.times, time + SET_UP)
  const search = (from: number, step: number): number => {
    for (let index = from; Math.abs(index - from) < NOTES_SEARCHED && index in notes.times; index += step)
      if (target.kind !== 'polyPressure' || notes.pitches[index] === target.number) return index
    return -1
  }
  return [search(next - 1, -1), search(next, 1)]
}

export interface NoteMove {
  readonly from: Pick<Note, 'time' | 'duration' | 'pitch'>
  /** The note's new time, or null if it is deleted. */
  readonly to: number | null
}

/** Takes the notes' own expression along with an edit of `notes`, which is still in `pattern` as it was. */
export function moveExpression(pattern: Pattern, notes: NoteLane, moves: readonly NoteMove[]): Pattern {
  const owned = pattern.lanes.filter(
    (lane): lane is ControlLane => lane.kind === 'control' && ownersOf(pattern, lane) === notes,
  )
  return owned.reduce(
    (edited, lane) => putLane(edited, movePoints(lane, notes, moves, pattern.length)),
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
    .filter(
      ({ from, to }) => to !== from.time && (target.kind !== 'polyPressure' || target.number === from.pitch),
    )
    .map(({ from, to }) => {
      const next = notes.times[ownersAround(notes, lane, from.time)[1]] ?? Infinity
      const end = justBefore(Math.min(from.time + from.duration + SET_UP, next - SET_UP))
      return { span: { start: from.time - SET_UP, end }, shift: to === null ? null : to - from.time }
    })
  // All are lifted before any is put down, since a note may land where another has just been.
  let edited = carried.reduce((left, { span }) => overwriteSpan(left, span, [], length), lane)
  for (const { span, shift } of carried) {
    if (shift === null) continue
    const [first, last] = [firstAtOrAfter(lane.times, span.start), firstAfter(lane.times, span.end)]
    const place = (time: number): number => Math.min(Math.max(0, time + shift), justBefore(length))
    const points = Array.from(lane.times.subarray(first, last), (time, index): Point => ({
      time: place(time),
      value: lane.values[first + index]!,
    }))
    // A note with no set-up of its own still began with some value, and has to again.
    const atOnset = valueAt(lane, span.start + SET_UP)
    if (atOnset !== undefined && !(lane.times[first]! <= span.start + SET_UP))
      points.unshift({ time: place(span.start), value: atOnset })
    const landing = { start: place(span.start), end: place(span.end) }
    const isPrefix = target.kind === 'cc' && target.number === VELOCITY_PREFIX
    edited = isPrefix ? splicePoints(edited, landing, points) : overwriteSpan(edited, landing, points, length)
  }
  return edited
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
