import type { Note } from '../../../core/model/pattern/notes'
import { spanLength } from '../../../core/model/pattern/pattern'
import { clamp } from '../../../core/util/numbers'
import { session } from '../../state/session.svelte'
import { formatLength } from '../../ui/time-text'
import type { PitchNames } from '../pitch-names'
import { viewport } from '../viewport.svelte'
import type { LanePoint } from './editor'

export const EDGE_PIXELS = 7
export const VELOCITY_STEP = 8
const NEW_VELOCITY = 100

/** The cursor has the shape of a note: one that is selected, or the one that Enter would add. */
export interface NoteCursor {
  readonly note: Note
  /** Where the selected note is stored, which quantising may hide; null over an empty place. */
  readonly stored: number | null
}

/** The cursor where there is no note. */
export function emptyCursor(time: number, pitch: number): NoteCursor {
  const note = {
    time,
    pitch: clamp(pitch, 0, 127),
    duration: viewport.grid.step,
    velocity: NEW_VELOCITY,
    release: 0,
  }
  return { note, stored: null }
}

export function timePerPixel(): number {
  return spanLength(viewport.view) / viewport.width
}

export function snaps({ free }: LanePoint): boolean {
  return viewport.unit === 'beats' && !free
}

/** Whether a drag here resizes the note. At most its last third does, so that a short note can still be moved. */
export function isAtEnd({ time, duration }: Note, point: LanePoint): boolean {
  return time + duration - point.time < Math.min(EDGE_PIXELS * timePerPixel(), duration / 3)
}

export function shifted(note: Note, distance: number, pitch: number): Note {
  const latest = Math.max(note.time, viewport.whole.end - viewport.grid.step)
  return { ...note, time: clamp(note.time + distance, 0, latest), pitch }
}

export function lengthened(note: Note, by: number): Note {
  const shortest = Math.min(note.duration || Infinity, viewport.grid.step)
  return { ...note, duration: Math.max(shortest, note.duration + by) }
}

export function describeNote({ pitch, velocity, duration }: Note, names: PitchNames): string {
  const length = formatLength(duration, viewport.unit, session.set.signature)
  return `${names.name(pitch)} · velocity ${Math.round(velocity)} · ${length}`
}
