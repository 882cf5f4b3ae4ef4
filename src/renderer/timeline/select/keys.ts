import type { Selection, SelectionEdit } from '../../../core/model/contract/selection-commands'
import { VELOCITY_STEP } from '../edit/note-moves'
import { ARROW_STEPS, insidePattern } from '../edit/steps'
import { snap } from '../grid'
import { viewport } from '../viewport.svelte'
import { clampRow, cornersOf, rowOf, spanBetween, type Corner } from './selecting'
import { laneSelection } from './lane-selection.svelte'

/** How far a key raises or lowers a curve, as a share of its range. */
export const LEVEL_STEP = 0.05
export const SCALE_STEP = 1.25

/** The span that the keys last made: they move its head, and its anchor stays. */
let made: { readonly selection: Selection | null; readonly anchor: Corner; readonly head: Corner } | undefined

/** Whether the key meant something for the selection. */
export function selectionKey(chord: string): boolean {
  const { chosen, current } = laneSelection
  const [, modifier, arrow] = /^(?:(.+)\+)?(Up|Down|Left|Right)$/.exec(chord) ?? []
  const edit = arrow ? chosen && arrowEdit(modifier, arrow) : current && plainEdit(chord)
  if (edit) laneSelection.edit(edit)
  else if (modifier === 'Ctrl+Shift' && laneSelection.lanes.length > 0) extend(arrow!)
  else if (chord === 'Ctrl+A') laneSelection.selectAll()
  else if (current && (chord === 'Ctrl+C' || chord === 'Ctrl+X')) laneSelection.copy(chord === 'Ctrl+X')
  else if (chord === 'Ctrl+V') laneSelection.paste()
  else return false
  return true
}

function plainEdit(chord: string): SelectionEdit | undefined {
  // The note under a cursor is deleted by its lane, which leaves the cursor there.
  if (chord === 'Delete' && laneSelection.chosen) return { kind: 'delete' }
  if (chord === 'Ctrl+D') return { kind: 'duplicate' }
  if (chord !== 'PageUp' && chord !== 'PageDown') return undefined
  return laneSelection.has('notes')
    ? { kind: 'move', by: 0, semitones: chord === 'PageUp' ? 12 : -12 }
    : undefined
}

/** The same keys as for one note. With no notes selected, up and down work on curves. */
function arrowEdit(modifier: string | undefined, arrow: string): SelectionEdit | undefined {
  const sign = ARROW_STEPS[arrow]!
  const by = sign * laneSelection.step
  const isVertical = arrow === 'Up' || arrow === 'Down'
  const hasNotes = laneSelection.has('notes')
  if (modifier === 'Shift') {
    if (!isVertical) return { kind: 'move', by, semitones: 0 }
    return hasNotes
      ? laneSelection.moveByRows(0, sign)
      : { kind: 'scale', factor: 1, offset: sign * LEVEL_STEP }
  }
  if (modifier !== 'Alt') return undefined
  if (!isVertical) return { kind: 'lengthen', by }
  return hasNotes
    ? { kind: 'velocity', factor: 1, offset: sign * VELOCITY_STEP }
    : { kind: 'scale', factor: SCALE_STEP ** sign, offset: 0 }
}

function extend(arrow: string): void {
  const { chosen, caret } = laneSelection
  const { grid } = viewport
  const from = {
    time: snap(caret?.time ?? viewport.loop.start, grid),
    row: clampRow(caret ? rowOf(caret.lane) : 0),
  }
  const [anchor, old] = !chosen
    ? [from, from]
    : made?.selection === chosen
      ? [made.anchor, made.head]
      : cornersOf(chosen)
  const sign = ARROW_STEPS[arrow]!
  const isVertical = arrow === 'Up' || arrow === 'Down'
  const steps = isVertical ? Number(old.time === anchor.time) : sign
  const head = {
    time: insidePattern(old.time + steps * grid.step),
    row: clampRow(old.row - (isVertical ? sign : 0)),
  }
  laneSelection.chosen = spanBetween(anchor, head)
  made = { selection: laneSelection.chosen, anchor, head }
  if (head.time < viewport.whole.end) viewport.reveal(head.time)
}
