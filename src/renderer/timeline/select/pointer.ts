import {
  MAX_STRETCH,
  type Selection,
  type SelectionEdit,
} from '../../../core/model/contract/selection-commands'
import { namedNotes, NotePlaces } from '../../../core/model/editing/note-places'
import { spanLength, type NoteLane, type Span } from '../../../core/model/pattern/pattern'
import { clamp } from '../../../core/util/numbers'
import type { Drag, LaneEditor, LaneView, Spot } from '../edit/editor'
import { EDGE_PIXELS, snaps, timePerPixel } from '../edit/note-moves'
import { insidePattern } from '../edit/steps'
import { snap } from '../grid'
import { pitchAtDepth } from '../scales'
import { viewport } from '../viewport.svelte'
import { sameData } from '../../../core/util/objects'
import { clampRow, cornersOf, groupOfNotes, notesIn, rowOf, spanBetween, toggleNote } from './choosing'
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
  gripAt({ time }: Spot): 'col-resize' | 'grab' | undefined {
    const { chosen } = laneSelection
    const entry = chosen?.lanes.find(({ lane }) => lane === this.view.address.lane)
    if (!chosen || !entry) return undefined
    const edge = Math.min(EDGE_PIXELS * timePerPixel(), spanLength(chosen) / 3)
    if (Math.abs(time - chosen.end) < edge) return 'col-resize'
    return !entry.notes && time >= chosen.start && time < chosen.end ? 'grab' : undefined
  }

  press(spot: Spot, adds: boolean): Drag | undefined {
    const { view, editor } = this
    const { chosen, current } = laneSelection
    const name = editor.noteNameAt?.(spot)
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
        return editor.gripAt?.(spot) === 'ew-resize' ? this.lengthen(spot) : this.move(spot, true)
      laneSelection.chosen = null
      return editor.press(spot, false)
    }
    const grip = adds ? undefined : this.gripAt(spot)
    if (grip) return grip === 'grab' ? this.move(spot, false) : this.stretch(spot, chosen!)
    return this.choose(spot, adds)
  }

  private choose(from: Spot, adds: boolean): Drag {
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
    const select = (to: Spot): void => {
      const rows = Math.floor(
        (to.depth * view.height + LANE_GAP_PIXELS / 2) / (view.height + LANE_GAP_PIXELS),
      )
      const head = { time: timeOf(to), row: clampRow(row + rows) }
      const span = spanBetween(anchor, head)
      const box = view.lane.kind === 'notes' && head.row === row && !extendsSpan ? boxBetween(from, to) : null
      this.showBox(box)
      laneSelection.chosen = box ? this.notesInBox(box, kept, span) : span
    }
    if (extendsSpan) select(from)
    else if (!adds) this.point(from)
    return afterThreshold(view, from, select, () => this.showBox(null))
  }

  /** A box as high as the lane selects its span, with the silence in it. */
  private notesInBox(box: Box, kept: Selection | null, span: Selection | null): Selection | null {
    const { lane, rows, address } = this.view as LaneView<NoteLane>
    if (!kept && box.bottom - box.top > 0.9) return span
    const places = new NotePlaces(laneSelection.pattern!, lane, laneSelection.context)
    const [high, low] = [pitchAtDepth(rows, box.top) + 0.5, pitchAtDepth(rows, box.bottom) - 0.5]
    const notes = notesIn(kept)
    const inside = new Set(notes.get(address.lane))
    lane.pitches.forEach((pitch, index) => {
      if (pitch < low || pitch >= high) return
      const time = places.shown(lane.times[index]!)
      if (time < box.end && time + lane.durations[index]! > box.start) inside.add(index)
    })
    return groupOfNotes(notes.set(address.lane, [...inside]), span ?? undefined)
  }

  private move(from: Spot, transposes: boolean): Drag {
    const { rows } = this.view
    const pitchAt = ({ depth }: Spot): number => (rows && transposes ? pitchAtDepth(rows, depth) : 0)
    return this.dragEdit(from, (to) => ({
      kind: 'move',
      by: distance(from, to),
      semitones: pitchAt(to) - pitchAt(from),
    }))
  }

  private lengthen(from: Spot): Drag {
    return this.dragEdit(from, (to) => ({ kind: 'lengthen', by: distance(from, to) }))
  }

  private stretch(from: Spot, span: Span): Drag {
    return this.dragEdit(from, (to) => {
      const length = Math.max(viewport.grid.step, spanLength(span) + distance(from, to))
      return { kind: 'stretch', factor: clamp(length / spanLength(span), 1 / MAX_STRETCH, MAX_STRETCH) }
    })
  }

  /** Shows an edit while the pointer is down, and makes it when that is let go. A mere click ends the selection. */
  private dragEdit(from: Spot, editFor: (to: Spot) => SelectionEdit): Drag {
    const isLike = (edit: SelectionEdit, other: SelectionEdit | null): boolean => sameData(edit, other)
    const show = (to: Spot): void => {
      const edit = editFor(to)
      if (!isLike(edit, laneSelection.dragged)) laneSelection.dragged = edit
    }
    return afterThreshold(this.view, from, show, (moved) => {
      const { dragged } = laneSelection
      laneSelection.dragged = null
      if (dragged && !isLike(dragged, editFor(from))) laneSelection.edit(dragged)
      if (moved) return
      this.point(from)
      this.editor.press(from, false)
    })
  }

  private point(spot: Spot): void {
    laneSelection.chosen = null
    laneSelection.caret = { lane: this.view.address.lane, time: timeOf(spot) }
  }
}

/** A hand that only clicks still moves a little. */
function afterThreshold(view: LaneView, from: Spot, move: Drag['move'], end: (moved: boolean) => void): Drag {
  let moved = false
  return {
    move(to) {
      moved ||=
        Math.hypot((to.time - from.time) / timePerPixel(), (to.depth - from.depth) * view.height) >
        DRAG_PIXELS
      if (moved) move(to)
    },
    end: () => end(moved),
  }
}

function timeOf(spot: Spot): number {
  return insidePattern(snaps(spot) ? snap(spot.time, viewport.grid) : spot.time)
}

function distance(from: Spot, to: Spot): number {
  const { step } = laneSelection
  return snaps(to) ? Math.round((to.time - from.time) / step) * step : to.time - from.time
}

function boxBetween(a: Spot, b: Spot): Box {
  const [top, bottom] = [Math.min(a.depth, b.depth), Math.max(a.depth, b.depth)].map((depth) =>
    clamp(depth, 0, 1),
  )
  return { start: Math.min(a.time, b.time), end: Math.max(a.time, b.time), top: top!, bottom: bottom! }
}
