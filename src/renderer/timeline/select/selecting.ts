import {
  MAX_NAMED_NOTES,
  type NoteName,
  type Selection,
} from '../../../core/model/contract/selection-commands'
import { selectedNotes } from '../../../core/model/editing/excerpt'
import { namedNotes, NotePlaces } from '../../../core/model/editing/note-places'
import { findLane } from '../../../core/model/pattern/lanes'
import { keepNotes, retimeNotes, type Note } from '../../../core/model/pattern/notes'
import {
  laneKey,
  MIN_LOOP_LENGTH,
  spanLength,
  type Lane,
  type NoteLane,
  type Pattern,
  type Span,
} from '../../../core/model/pattern/pattern'
import { clamp } from '../../../core/util/numbers'
import { counted } from '../../../core/util/text'
import { session } from '../../state/session.svelte'
import { formatLength } from '../../ui/time-text'
import type { Cursor } from '../edit/editor'
import { snap } from '../grid'
import { viewport } from '../viewport.svelte'
import { laneSelection } from './lane-selection.svelte'

// Makes selections from what the pointer and the keys point at.

/** A time in a lane. `row` counts the lanes from the top. */
export interface Corner {
  readonly time: number
  readonly row: number
}

export function rowOf(key: string): number {
  return laneSelection.lanes.findIndex((lane) => laneKey(lane) === key)
}

export function clampRow(row: number): number {
  return clamp(row, 0, laneSelection.lanes.length - 1)
}

/** Null if the corners are at one time. */
export function spanBetween(a: Corner, b: Corner): Selection | null {
  const [start, end] = [Math.min(a.time, b.time), Math.max(a.time, b.time)]
  const lanes = laneSelection.lanes.slice(Math.min(a.row, b.row), Math.max(a.row, b.row) + 1)
  return end - start < MIN_LOOP_LENGTH
    ? null
    : { start, end, lanes: lanes.map((lane) => ({ lane: laneKey(lane) })) }
}

/** The top left and bottom right of a selection. */
export function cornersOf({ start, end, lanes }: Selection): [Corner, Corner] {
  const rows = lanes.map(({ lane }) => rowOf(lane)).filter((row) => row >= 0)
  return [
    { time: start, row: clampRow(Math.min(...rows)) },
    { time: end, row: clampRow(Math.max(...rows)) },
  ]
}

/** The steps of the grid that some notes of a lane take up. */
function spanOfNotes(lane: NoteLane, notes: readonly Pick<Note, 'time' | 'duration'>[]): Span {
  const places = new NotePlaces(laneSelection.pattern!, lane, laneSelection.context)
  let [start, end] = [Infinity, 0]
  for (const { time, duration } of notes) {
    const { place } = places.place(time)
    start = Math.min(start, place)
    end = Math.max(end, place + duration)
  }
  const { grid, whole, unit } = viewport
  const least = unit === 'beats' ? grid.step : MIN_LOOP_LENGTH
  if (unit === 'beats') {
    const slack = places.early({ start: 0, end: grid.step })
    start = snap(start + slack, grid, Math.floor)
    end = snap(end - slack, grid, Math.ceil)
  }
  start = clamp(start, 0, Math.max(0, whole.end - least))
  return { start, end: clamp(end, start + least, Math.max(whole.end, start + least)) }
}

/** The notes of a selection, as indices by lane. */
export function notesIn(selection: Selection | null): Map<string, number[]> {
  const { pattern, context } = laneSelection
  const entries = (selection?.lanes ?? []).flatMap(({ lane: key }): [string, number[]][] => {
    const lane = pattern && findLane(pattern, key)
    return lane?.kind === 'notes' ? [[key, selectedNotes(pattern!, lane, selection!, context)]] : []
  })
  return new Map(entries)
}

/** Null for no notes. Its span holds them all, and `least` too. */
export function groupOfNotes(
  indices: ReadonlyMap<string, readonly number[]>,
  least?: Span,
): Selection | null {
  const parts = [...indices].flatMap(([key, chosen]) => {
    const lane = findLane(laneSelection.pattern!, key) as NoteLane
    if (chosen.length === 0) return []
    const span = spanOfNotes(
      lane,
      chosen.map((index) => ({ time: lane.times[index]!, duration: lane.durations[index]! })),
    )
    // A command cannot name this many notes, so their span is selected instead.
    if (chosen.length > MAX_NAMED_NOTES) return { span, entry: { lane: key } }
    const notes = chosen.map((index) => ({ time: lane.times[index]!, pitch: lane.pitches[index]! }))
    return { span, entry: { lane: key, notes } }
  })
  if (parts.length === 0) return null
  const spans = [...parts.map(({ span }) => span), ...(least ? [least] : [])]
  return {
    start: Math.min(...spans.map(({ start }) => start)),
    end: Math.max(...spans.map(({ end }) => end)),
    lanes: parts.map(({ entry }) => entry),
  }
}

/** Puts the caret where a lane's cursor is. */
export function followCursor(lane: Lane, { start, end, note }: Cursor): void {
  const key = laneKey(lane)
  const span = note && spanOfNotes(lane as NoteLane, [{ time: note.time, duration: end - start }])
  laneSelection.caret = {
    lane: key,
    time: span?.start ?? start,
    note: span && { ...span, lanes: [{ lane: key, notes: [note] }] },
  }
}

/** A lane's selected notes, where they are drawn. */
export function shownNotes(pattern: Pattern, lane: NoteLane): NoteLane | undefined {
  const { selection } = laneSelection.shown
  if (!selection) return undefined
  const { context } = laneSelection
  const indices = new Set(selectedNotes(pattern, lane, selection, context))
  const places = new NotePlaces(pattern, lane, context)
  if (indices.size === 0) return undefined
  return retimeNotes(
    keepNotes(lane, (index) => indices.has(index)),
    (time) => places.shown(time),
  )
}

export function toggleNote(lane: NoteLane, name: NoteName, from: Selection | null): void {
  const [index] = namedNotes(lane, [name])
  if (index === undefined) return
  const notes = notesIn(from)
  const old = notes.get(laneKey(lane)) ?? []
  notes.set(laneKey(lane), old.includes(index) ? old.filter((other) => other !== index) : [...old, index])
  laneSelection.chosen = groupOfNotes(notes)
}

/** Such as "8 notes and 1 curve · 2 bars from 1.1". */
export function describeSelection(): string {
  const { current, selectedLanes } = laneSelection
  if (!current) return 'Drag across the lanes to select'
  const notes = [...notesIn(current).values()].reduce((sum, { length }) => sum + length, 0)
  const curves = selectedLanes.filter(({ kind }) => kind === 'control').length
  const contents = [
    laneSelection.has('notes') && counted(notes, 'note'),
    curves > 0 && counted(curves, 'curve'),
    laneSelection.has('data') && 'events',
  ]
  const length = formatLength(spanLength(current), viewport.unit, session.set.signature)
  return `${contents.filter(Boolean).join(' and ')} · ${length} from ${viewport.describe(current.start)}`
}
