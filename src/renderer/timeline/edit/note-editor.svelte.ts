import type { NoteName } from '../../../core/model/contract/selection-commands'
import type { Note } from '../../../core/model/pattern/notes'
import { MIN_LOOP_LENGTH, spanLength, type NoteLane } from '../../../core/model/pattern/pattern'
import { clamp } from '../../../core/util/numbers'
import { newGesture } from '../../state/gesture'
import { session } from '../../state/session.svelte'
import { snap } from '../grid'
import { depthOfPitch, noteThickness, pitchAtDepth } from '../scales'
import { viewport } from '../viewport.svelte'
import type { Cursor, Drag, LaneEditor, LaneView, Spot } from './editor'
import {
  describeNote,
  EDGE_PIXELS,
  isAtEnd,
  lengthened,
  shifted,
  snaps,
  timePerPixel,
  vacancy,
  VELOCITY_STEP,
  type Place,
} from './note-moves'
import { noteBeyond, noteUnder, storedTime } from './note-search'
import { ARROW_STEPS, firstStepInView, reachStep, stepFrom } from './steps'

const DRAG_PIXELS = 3

/** Owns the cursor in a lane of notes, and turns the pointer and the keys into edits of its notes. */
export class NoteEditor implements LaneEditor {
  private place = $state.raw<Place | null>(null)

  constructor(private readonly view: LaneView<NoteLane>) {}

  get cursor(): Cursor | null {
    if (!this.place) return null
    const { note, stored } = this.place
    const { rows, names } = this.view
    return {
      start: note.time,
      end: note.time + note.duration,
      depth: clamp(depthOfPitch(rows, note.pitch), 0, 1),
      thickness: noteThickness(rows, this.view.height) + 4,
      text: stored === null ? `${names.name(note.pitch)} · Enter adds it` : describeNote(note, names),
      note: stored === null ? undefined : { time: stored, pitch: note.pitch },
    }
  }

  describe(spot: Spot): string {
    const note = this.noteAt(spot)
    const { names } = this.view
    return note ? describeNote(note, names) : names.name(this.pitchAt(spot))
  }

  noteNameAt(spot: Spot): NoteName | undefined {
    const note = this.noteAt(spot)
    return note && { time: this.select(note).stored!, pitch: note.pitch }
  }

  gripAt(spot: Spot): string | undefined {
    const note = this.noteAt(spot)
    return note && (isAtEnd(note, spot) ? 'ew-resize' : 'move')
  }

  press(spot: Spot, drawing: boolean): Drag | undefined {
    const hit = this.noteAt(spot)
    this.place = hit ? this.select(hit) : drawing ? this.vacancyAt(spot) : null
    const from = this.place
    if (!from) return undefined
    let moved = false
    const move = (next: Spot): void => {
      const distance = next.time - spot.time
      const rise = this.pitchAt(next) - this.pitchAt(spot)
      moved ||= rise !== 0 || Math.abs(distance) > DRAG_PIXELS * timePerPixel()
      if (!moved) return
      // The end of a new note follows the pointer.
      const pull = hit ? distance : next.time - from.note.time - from.note.duration
      const shift = snaps(next) ? snap(pull, { ...viewport.grid, origin: 0 }) : pull
      const resizing = !hit || isAtEnd(hit, spot)
      this.place = {
        stored: from.note.time,
        note: resizing ? lengthened(from.note, shift) : shifted(from.note, shift, rise),
      }
    }
    return { move, end: () => (moved || !hit) && this.replace(from, (this.place ?? from).note) }
  }

  doubleClick(spot: Spot): void {
    const hit = this.noteAt(spot)
    const place = hit ? this.select(hit) : this.vacancyAt(spot)
    this.replace(place, hit ? null : place.note)
    if (hit) this.place = null
  }

  showCursor(shown: boolean): void {
    if (!shown) this.place = null
    else if (!this.place) this.moveTo(firstStepInView(), pitchAtDepth(this.view.rows, 0.5))
  }

  key(chord: string): boolean {
    if (/^(Ctrl\+)?(Left|Right)$/.test(chord)) this.showCursor(true)
    const { place } = this
    if (!place) return false
    const [, modifier, arrow] = /^(?:(Ctrl|Shift|Alt)\+)?(Up|Down|Left|Right)$/.exec(chord) ?? []
    if (arrow) this.followArrow(place, modifier, ARROW_STEPS[arrow]!, arrow === 'Up' || arrow === 'Down')
    else if (chord === 'Enter' && place.stored === null) this.replace(place, place.note)
    else if (chord === 'Delete' && place.stored !== null) this.replace(place, null)
    else return false
    return true
  }

  private followArrow(place: Place, modifier: string | undefined, step: number, vertical: boolean): void {
    const { note } = place
    const { rows } = this.view
    // Where only some drums have a row, the cursor goes from row to row.
    if (rows.only && vertical && !modifier)
      return this.moveTo(note.time, pitchAtDepth(rows, depthOfPitch(rows, note.pitch) - step / rows.count))
    if (modifier === 'Ctrl') return this.jump(place, step)
    if (!modifier || place.stored === null) {
      return vertical
        ? this.moveTo(note.time, Math.round(note.pitch) + step)
        : this.moveTo(stepFrom(note.time, step), note.pitch)
    }
    const distance = vertical ? 0 : step * viewport.grid.step
    if (modifier === 'Shift') this.replace(place, shifted(note, distance, vertical ? step : 0))
    else if (vertical) this.replace(place, { ...note, velocity: note.velocity + step * VELOCITY_STEP })
    else this.replace(place, lengthened(note, distance))
  }

  private jump({ note, stored }: Place, direction: number): void {
    const next = noteBeyond(
      this.view.heard,
      note.time,
      stored === null ? -direction * Infinity : note.pitch,
      direction,
    )
    if (!next) return
    this.place = this.select(next)
    viewport.reveal(next.time)
  }

  /** Selects the note that begins in this step, if there is one. */
  private moveTo(time: number, pitch: number): void {
    const { step } = viewport.grid
    const start = snap(time, viewport.grid, Math.floor)
    const hit = noteUnder(this.view.heard, start + step * (1 - 1e-6), pitch, { time: step, pitch: 0.51 })
    this.place = hit && hit.time >= start - step * 1e-6 ? this.select(hit) : vacancy(time, pitch)
  }

  /** Puts `note` where `old` is; null deletes it. */
  private replace(old: Place, note: Note | null): void {
    const fitted = note && {
      ...note,
      velocity: clamp(note.velocity, 1, 127),
      duration: Math.max(note.duration, MIN_LOOP_LENGTH),
    }
    const gesture = newGesture()
    let remove = old.stored === null ? [] : [{ time: old.stored, pitch: old.note.pitch }]
    if (remove[0] && fitted && fitted.pitch !== old.note.pitch && !this.view.lane.instrument) {
      // As a selection, it takes its key pressure to the new key.
      const { slot, lane } = this.view.address
      const selection = { ...viewport.whole, lanes: [{ lane, notes: remove }] }
      const edit = { kind: 'move', by: 0, semitones: fitted.pitch - old.note.pitch } as const
      session.send({ type: 'selection.edit', slot, selection, edit, gesture })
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
    this.place = { note: fitted ?? old.note, stored }
    viewport.reveal(this.place.note.time)
  }

  private select(note: Note): Place {
    const { lane, heard } = this.view
    return {
      note,
      stored:
        lane === heard
          ? note.time
          : storedTime(lane, note, lane.settings.length ?? spanLength(viewport.loop)),
    }
  }

  private vacancyAt(spot: Spot): Place {
    return vacancy(
      reachStep(snaps(spot) ? snap(spot.time, viewport.grid, Math.floor) : spot.time),
      this.pitchAt(spot),
    )
  }

  private pitchAt({ depth }: Spot): number {
    return pitchAtDepth(this.view.rows, depth)
  }

  private noteAt({ time, depth }: Spot): Note | undefined {
    const { heard, height, rows } = this.view
    const slack = {
      time: EDGE_PIXELS * timePerPixel(),
      pitch: ((noteThickness(rows, height) / 2 + 1) / height) * rows.count,
    }
    if (rows.only) return noteUnder(heard, time, pitchAtDepth(rows, depth), { ...slack, pitch: 0.51 })
    return noteUnder(heard, time, rows.highest + 0.5 - depth * rows.count, slack)
  }
}
