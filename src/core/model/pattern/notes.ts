import type { InstrumentId } from '../sound/instruments'
import { indicesWhere, joinColumns, pickValues, sortedIndices } from '../../util/columns'
import { firstAfter, firstAtOrAfter } from '../../util/numbers'
import { spliceColumn } from '../../util/splice'
import { DEFAULT_LANE_SETTINGS, type NoteLane } from './pattern'

export interface Note {
  readonly time: number
  readonly duration: number
  readonly pitch: number
  readonly velocity: number
  readonly release: number
}

const COLUMNS = [
  ['times', 'time'],
  ['durations', 'duration'],
  ['pitches', 'pitch'],
  ['velocities', 'velocity'],
  ['releases', 'release'],
] as const

export type NoteColumns = Pick<NoteLane, (typeof COLUMNS)[number][0]>

export function emptyNoteLane(midiChannel: number, instrument: InstrumentId | null): NoteLane {
  const none = new Float64Array(0)
  const columns = { times: none, durations: none, pitches: none, velocities: none, releases: none }
  return { kind: 'notes', settings: DEFAULT_LANE_SETTINGS, midiChannel, instrument, ...columns }
}

export function noteAt(lane: NoteLane, index: number): Note {
  return {
    time: lane.times[index]!,
    duration: lane.durations[index]!,
    pitch: lane.pitches[index]!,
    velocity: lane.velocities[index]!,
    release: lane.releases[index]!,
  }
}

/** Each goes after any note that is already at its time. */
export function addNotes(lane: NoteLane, notes: readonly Note[]): NoteLane {
  if (notes.length === 0) return lane
  const runs = new Map<number, Note[]>()
  for (const note of notes.toSorted((a, b) => a.time - b.time)) {
    const place = firstAfter(lane.times, note.time)
    if (!runs.get(place)?.push(note)) runs.set(place, [note])
  }
  let grown = lane
  for (const [name, field] of COLUMNS) {
    const splices = [...runs].map(([place, run]) => ({
      start: place,
      end: place,
      inserted: run.map((note) => note[field]),
    }))
    grown = { ...grown, [name]: spliceColumn(lane[name], splices) }
  }
  return grown
}

/** Like `addNotes`, for very many. They may be in any order. */
export function mergeNotes(lane: NoteLane, added: NoteColumns): NoteLane {
  if (added.times.length === 0) return lane
  return sortNotes(mapColumns(lane, (column, name) => joinColumns(column, added[name])))
}

export function keepNotes(lane: NoteLane, keep: (index: number) => boolean): NoteLane {
  const kept = indicesWhere(lane.times.length, keep)
  return kept.length === lane.times.length ? lane : pickNotes(lane, kept)
}

/** Moves every note. Notes that land together keep their order. */
export function retimeNotes(lane: NoteLane, newTime: (time: number) => number): NoteLane {
  return sortNotes({ ...lane, times: lane.times.map(newTime) })
}

/** Two notes of one pitch this close, in beats, are the same note played twice. */
const SAME_NOTE = 0.12

export function hasNoteNear({ times, pitches }: NoteLane, beat: number, pitch: number): boolean {
  return pitches
    .subarray(firstAtOrAfter(times, beat - SAME_NOTE), firstAtOrAfter(times, beat + SAME_NOTE))
    .includes(pitch)
}

export function mapColumns(
  lane: NoteLane,
  change: (column: Float64Array, name: keyof NoteColumns) => Float64Array,
): NoteLane {
  return { ...lane, ...Object.fromEntries(COLUMNS.map(([name]) => [name, change(lane[name], name)])) }
}

export function pickNotes(lane: NoteLane, indices: readonly number[]): NoteLane {
  return mapColumns(lane, (column) => pickValues(column, indices))
}

/** Notes that have the same time keep their order. */
export function sortNotes(lane: NoteLane): NoteLane {
  const { times } = lane
  for (let index = 1; index < times.length; index++)
    if (times[index - 1]! > times[index]!) return pickNotes(lane, sortedIndices(times))
  return lane
}
