import type { NoteName } from '../../../core/model/contract/selection-commands'
import type { Note } from '../../../core/model/pattern/notes'
import { MIN_LOOP_LENGTH, spanLength, type NoteLane } from '../../../core/model/pattern/pattern'
import { clamp } from '../../../core/util/numbers'
import { session } from '../../state/session.svelte'
import { snap } from '../grid'
import { yOfPitch, noteThickness, pitchAbove, pitchAtY, rowsRisen } from '../scales'
import { viewport } from '../viewport.svelte'
import type { Cursor, Drag, LaneEditor, LaneView, LanePoint } from './editor'
import {
  describeNote,
  EDGE_PIXELS,
  isAtEnd,
  lengthened,
  shifted,
  snaps,
  timePerPixel,
  emptyCursor,
  VELOCITY_STEP,
  type NoteCursor,
} from './note-moves'
import { noteBeyond, noteUnder, storedTime } from './note-search'
import { ARROW_STEPS, firstStepInView, reachStep, stepFrom } from './steps'

const DRAG_PIXELS = 3

/** Owns the cursor in a lane of notes, and turns the pointer and the keys into edits of its notes. */
export class NoteEditor implements LaneEditor {
  private noteCursor = $state.raw<NoteCursor | null>(null)

  constructor(private readonly view: LaneView<NoteLane>) {}

  get cursor(): Cursor | null {
    if (!this.noteCursor) return null
    const { note, stored } = this.noteCursor
    const { rows, names } = this.view
    return {
      start: note.time,
      end: note.time + note.duration,
      y: clamp(yOfPitch(rows, note.pitch), 0, 1),
      thickness: noteThickness(rows, this.view.height) + 4,
      text: stored === null ? `${names.name(note.pitch)} · Enter adds it` : describeNote(note, names),
      note: stored === null ? undefined : { time: stored, pitch: note.pitch },
    }
  }

  describe(point: LanePoint): string {
    const note = this.noteAt(point)
    const { names } = this.view
    return note ? describeNote(note, names) : names.name(this.pitchAt(point))
  }

  noteNameAt(point: LanePoint): NoteName | undefined {
    const note = this.noteAt(point)
    return note && { time: this.select(note).stored!, pitch: note.pitch }
  }

  gripAt(point: LanePoint): string | undefined {
    const note = this.noteAt(point)
    return note && (isAtEnd(note, point) ? 'ew-resize' : 'move')
  }

  press(point: LanePoint, drawing: boolean): Drag | undefined {
    const hit = this.noteAt(point)
    this.noteCursor = hit ? this.select(hit) : drawing ? this.emptyCursorAt(point) : null
    const from = this.noteCursor
    if (!from) return undefined
    let moved = false
    const move = (next: LanePoint): void => {
      const distance = next.time - point.time
      const { rows } = this.view
      const rise = rowsRisen(rows, point.y, next.y)
      moved ||= rise !== 0 || Math.abs(distance) > DRAG_PIXELS * timePerPixel()
      if (!moved) return
      // The end of a new note follows the pointer.
      const pull = hit ? distance : next.time - from.note.time - from.note.duration
      const shift = snaps(next) ? snap(pull, { ...viewport.grid, origin: 0 }) : pull
      const resizing = !hit || isAtEnd(hit, point)
      this.noteCursor = {
        stored: from.note.time,
        note: resizing
          ? lengthened(from.note, shift)
          : shifted(from.note, shift, pitchAbove(rows, from.note.pitch, rise)),
      }
    }
    return { move, end: () => (moved || !hit) && this.replace(from, (this.noteCursor ?? from).note) }
  }

  doubleClick(point: LanePoint): void {
    const hit = this.noteAt(point)
    const noteCursor = hit ? this.select(hit) : this.emptyCursorAt(point)
    this.replace(noteCursor, hit ? null : noteCursor.note)
    if (hit) this.noteCursor = null
  }

  showCursor(shown: boolean): void {
    if (!shown) this.noteCursor = null
    else if (!this.noteCursor) this.moveTo(firstStepInView(), pitchAtY(this.view.rows, 0.5))
  }

  key(chord: string): boolean {
    if (/^(Ctrl\+)?(Left|Right)$/.test(chord)) this.showCursor(true)
    const { noteCursor } = this
    if (!noteCursor) return false
    const [, modifier, arrow] = /^(?:(Ctrl|Shift|Alt)\+)?(Up|Down|Left|Right)$/.exec(chord) ?? []
    if (arrow) this.followArrow(noteCursor, modifier, ARROW_STEPS[arrow]!, arrow === 'Up' || arrow === 'Down')
    else if (chord === 'Enter' && noteCursor.stored === null) this.replace(noteCursor, noteCursor.note)
    else if (chord === 'Delete' && noteCursor.stored !== null) this.replace(noteCursor, null)
    else return false
    return true
  }

  private followArrow(
    noteCursor: NoteCursor,
    modifier: string | undefined,
    step: number,
    vertical: boolean,
  ): void {
    const { note } = noteCursor
    const { rows, names } = this.view
    if (modifier === 'Ctrl') return this.jump(noteCursor, step)
    if (!modifier || noteCursor.stored === null) {
      return vertical
        ? this.moveTo(note.time, pitchAbove(rows, Math.round(note.pitch), step, names.kit?.drums))
        : this.moveTo(stepFrom(note.time, step), note.pitch)
    }
    const distance = vertical ? 0 : step * viewport.grid.step
    const pitch = pitchAbove(rows, note.pitch, vertical ? step : 0)
    if (modifier === 'Shift') this.replace(noteCursor, shifted(note, distance, pitch))
    else if (vertical) this.replace(noteCursor, { ...note, velocity: note.velocity + step * VELOCITY_STEP })
    else this.replace(noteCursor, lengthened(note, distance))
  }

  private jump({ note, stored }: NoteCursor, direction: number): void {
    const { heard, rows } = this.view
    const heightOf = (pitch: number): number => -yOfPitch(rows, pitch)
    const from = stored === null ? -direction * Infinity : heightOf(note.pitch)
    const next = noteBeyond(heard, note.time, from, direction, heightOf)
    if (!next) return
    this.noteCursor = this.select(next)
    viewport.reveal(next.time)
  }

  /** Selects the note that begins in this step, if there is one. */
  private moveTo(time: number, pitch: number): void {
    const { step } = viewport.grid
    const start = snap(time, viewport.grid, Math.floor)
    const hit = noteUnder(this.view.heard, start + step * (1 - 1e-6), pitch, { time: step, pitch: 0.51 })
    this.noteCursor = hit && hit.time >= start - step * 1e-6 ? this.select(hit) : emptyCursor(time, pitch)
  }

  /** Puts `note` where `old` is; null deletes it. */
  private replace(old: NoteCursor, note: Note | null): void {
    const fitted = note && {
      ...note,
      velocity: clamp(note.velocity, 1, 127),
      duration: Math.max(note.duration, MIN_LOOP_LENGTH),
    }
    const gesture = crypto.randomUUID()
    let remove = old.stored === null ? [] : [{ time: old.stored, pitch: old.note.pitch }]
    if (remove[0] && fitted && fitted.pitch !== old.note.pitch && !this.view.lane.instrument) {
      // As a selection, it takes its key pressure to the new key.
      const { lane, ...cell } = this.view.address
      const selection = { ...viewport.whole, lanes: [{ lane, notes: remove }] }
      const edit = { kind: 'move', by: 0, semitones: fitted.pitch - old.note.pitch } as const
      session.send({ type: 'selection.edit', ...cell, selection, edit, gesture })
      remove = [{ ...remove[0], pitch: fitted.pitch }]
    }
    // A note that stays on its step keeps the timing that it was played with.
    const stored = fitted && (fitted.time === old.note.time ? (old.stored ?? fitted.time) : fitted.time)
    session.send({
      type: 'lane.notes',
      ...this.view.address,
      remove,
      gesture,
      add: fitted ? [{ ...fitted, time: stored! }] : [],
    })
    this.noteCursor = { note: fitted ?? old.note, stored }
    viewport.reveal(this.noteCursor.note.time)
  }

  private select(note: Note): NoteCursor {
    const { lane, heard } = this.view
    return {
      note,
      stored:
        lane === heard
          ? note.time
          : storedTime(lane, note, lane.settings.length ?? spanLength(viewport.loop)),
    }
  }

  private emptyCursorAt(point: LanePoint): NoteCursor {
    return emptyCursor(
      reachStep(snaps(point) ? snap(point.time, viewport.grid, Math.floor) : point.time),
      this.pitchAt(point),
    )
  }

  private pitchAt({ y }: LanePoint): number {
    return pitchAtY(this.view.rows, y)
  }

  private noteAt({ time, y }: LanePoint): Note | undefined {
    const { heard, height, rows } = this.view
    const slack = {
      time: EDGE_PIXELS * timePerPixel(),
      pitch: ((noteThickness(rows, height) / 2 + 1) / height) * rows.count,
    }
    if (rows.only) return noteUnder(heard, time, pitchAtY(rows, y), { ...slack, pitch: 0.51 })
    return noteUnder(heard, time, rows.highest + 0.5 - y * rows.count, slack)
  }
}
