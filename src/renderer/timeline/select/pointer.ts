import {
  MAX_STRETCH,
  type Selection,
  type SelectionEdit,
} from '../../../core/model/contract/selection-commands'
import { namedNotes, NotePlaces } from '../../../core/model/editing/note-places'
import { spanLength, type NoteLane, type Span } from '../../../core/model/pattern/pattern'
import { clamp } from '../../../core/util/numbers'
import type { Drag, LaneEditor, LaneView, LanePoint } from '../edit/editor'
import { EDGE_PIXELS, snaps, timePerPixel } from '../edit/note-moves'
import { insidePattern } from '../edit/steps'
import { snap } from '../grid'
import { rowsRisen, yOfPitch } from '../scales'
import { viewport } from '../viewport.svelte'
import { sameData } from '../../../core/util/objects'
import { clampRow, cornersOf, groupOfNotes, notesIn, rowOf, spanBetween, toggleNote } from './selecting'
import { laneSelection } from './lane-selection.svelte'

const DRAG_PIXELS = 4
const LANE_GAP_PIXELS = 6

/** The rectangle of a drag around notes. */
export interface Box extends Span {
  readonly top: number
  readonly bottom: number
}

/** What the Select tool does in one lane. A note that is not in the selection is left to the lane's editor. */
export class SelectPointer {
  constructor(
    private readonly view: LaneView,
    private readonly editor: LaneEditor,
    private readonly showBox: (box: Box | null) => void,
  ) {}

  /** The CSS cursor over the selection's edge, or over a span that can be moved. */
  gripAt({ time }: LanePoint): 'col-resize' | 'grab' | undefined {
    const { chosen } = laneSelection
    const entry = chosen?.lanes.find(({ lane }) => lane === this.view.address.lane)
    if (!chosen || !entry) return undefined
    const edge = Math.min(EDGE_PIXELS * timePerPixel(), spanLength(chosen) / 3)
    if (Math.abs(time - chosen.end) < edge) return 'col-resize'
    return !entry.notes && time >= chosen.start && time < chosen.end ? 'grab' : undefined
  }

  press(point: LanePoint, adds: boolean): Drag | undefined {
    const { view, editor } = this
    const { chosen, current } = laneSelection
    const name = editor.noteNameAt?.(point)
    if (name) {
      const lane = view.lane as NoteLane
      if (adds) {
        editor.showCursor(false)
        toggleNote(lane, name, current)
        laneSelection.caret = null
        return { move: () => undefined }
      }
      if (
        notesIn(chosen)
          .get(view.address.lane)
          ?.includes(namedNotes(lane, [name])[0]!)
      )
        return editor.gripAt?.(point) === 'ew-resize' ? this.lengthen(point) : this.move(point, true)
      laneSelection.chosen = null
      return editor.press(point, false)
    }
    const grip = adds ? undefined : this.gripAt(point)
    if (grip) return grip === 'grab' ? this.move(point, false) : this.stretch(point, chosen!)
    return this.choose(point, adds)
  }

  private choose(from: LanePoint, adds: boolean): Drag {
    const { view } = this
    const { caret, current } = laneSelection
    const row = rowOf(view.address.lane)
    const kept = adds ? current : null
    const extendsSpan = adds && !current?.lanes.some(({ notes }) => notes) && (current ?? caret) !== null
    let anchor = { time: timeOf(from), row }
    if (extendsSpan && current) {
      const [first, last] = cornersOf(current)
      anchor = {
        time: from.time < first.time ? last.time : first.time,
        row: row < first.row ? last.row : first.row,
      }
    } else if (extendsSpan) anchor = { time: caret!.time, row: clampRow(rowOf(caret!.lane)) }
    const select = (to: LanePoint): void => {
      const rows = Math.floor((to.y * view.height + LANE_GAP_PIXELS / 2) / (view.height + LANE_GAP_PIXELS))
      const head = { time: timeOf(to), row: clampRow(row + rows) }
      const span = spanBetween(anchor, head)
      const box = view.lane.kind === 'notes' && head.row === row && !extendsSpan ? boxBetween(from, to) : null
      this.showBox(box)
      laneSelection.chosen = box ? this.notesInBox(box, kept, span) : span
    }
    if (extendsSpan) select(from)
    else if (!adds) this.placeCaret(from)
    return afterThreshold(view, from, select, () => this.showBox(null))
  }

  /** A box as high as the lane selects its span, with the silence in it. */
  private notesInBox(box: Box, kept: Selection | null, span: Selection | null): Selection | null {
    const { lane, rows, address } = this.view as LaneView<NoteLane>
    if (!kept && box.bottom - box.top > 0.9) return span
    const places = new NotePlaces(laneSelection.pattern!, lane, laneSelection.context)
    const notes = notesIn(kept)
    const inside = new Set(notes.get(address.lane))
    lane.pitches.forEach((pitch, index) => {
      const y = yOfPitch(rows, pitch)
      if (rowsRisen(rows, y, box.top) < 0 || rowsRisen(rows, y, box.bottom) > 0) return
      const time = places.shown(lane.times[index]!)
      if (time < box.end && time + lane.durations[index]! > box.start) inside.add(index)
    })
    return groupOfNotes(notes.set(address.lane, [...inside]), span ?? undefined)
  }

  private move(from: LanePoint, transposes: boolean): Drag {
    const { rows } = this.view
    return this.dragEdit(from, (to) =>
      laneSelection.moveByRows(distance(from, to), rows && transposes ? rowsRisen(rows, from.y, to.y) : 0),
    )
  }

  private lengthen(from: LanePoint): Drag {
    return this.dragEdit(from, (to) => ({ kind: 'lengthen', by: distance(from, to) }))
  }

  private stretch(from: LanePoint, span: Span): Drag {
    return this.dragEdit(from, (to) => {
      const length = Math.max(viewport.grid.step, spanLength(span) + distance(from, to))
      return { kind: 'stretch', factor: clamp(length / spanLength(span), 1 / MAX_STRETCH, MAX_STRETCH) }
    })
  }

  /** Shows an edit while the pointer is down, and makes it when that is let go. A mere click ends the selection. */
  private dragEdit(from: LanePoint, editFor: (to: LanePoint) => SelectionEdit): Drag {
    const show = (to: LanePoint): void => {
      const edit = editFor(to)
      if (!sameData(edit, laneSelection.dragged)) laneSelection.dragged = edit
    }
    return afterThreshold(this.view, from, show, (moved) => {
      const { dragged } = laneSelection
      laneSelection.dragged = null
      if (dragged && !sameData(dragged, editFor(from))) laneSelection.edit(dragged)
      if (moved) return
      this.placeCaret(from)
      this.editor.press(from, false)
    })
  }

  private placeCaret(point: LanePoint): void {
    laneSelection.chosen = null
    laneSelection.caret = { lane: this.view.address.lane, time: timeOf(point) }
  }
}

/** Starts a drag only after a few pixels, since a mere click also moves the pointer a little. */
function afterThreshold(
  view: LaneView,
  from: LanePoint,
  move: Drag['move'],
  end: (moved: boolean) => void,
): Drag {
  let moved = false
  return {
    move(to) {
      moved ||=
        Math.hypot((to.time - from.time) / timePerPixel(), (to.y - from.y) * view.height) > DRAG_PIXELS
      if (moved) move(to)
    },
    end: () => end(moved),
  }
}

function timeOf(point: LanePoint): number {
  return insidePattern(snaps(point) ? snap(point.time, viewport.grid) : point.time)
}

function distance(from: LanePoint, to: LanePoint): number {
  const { step } = laneSelection
  return snaps(to) ? Math.round((to.time - from.time) / step) * step : to.time - from.time
}

function boxBetween(a: LanePoint, b: LanePoint): Box {
  const [top, bottom] = [Math.min(a.y, b.y), Math.max(a.y, b.y)].map((y) => clamp(y, 0, 1))
  return { start: Math.min(a.time, b.time), end: Math.max(a.time, b.time), top: top!, bottom: bottom! }
}
