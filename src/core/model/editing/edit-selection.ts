import { extremesOf, pickValues, sameValues } from '../../util/columns'
import { clamp } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import type { Selection, SelectionEdit } from '../contract/selection-commands'
import { findLane, putLane } from '../pattern/lanes'
import { mapColumns } from '../pattern/notes'
import { laneKey, loopSpan, MIN_LOOP_LENGTH, type ControlLane, type Pattern } from '../pattern/pattern'
import { playsDrums } from '../transpose'
import { makeRoom, readExcerpt, removeExcerpt, stretchExcerpt, writeExcerpt } from './excerpt'
import type { Excerpt, CurvePart, Edited, NotesPart, ExcerptPart } from './excerpt'
import type { EditContext } from './context'
import { fillSteps, scaleSteps } from './curve-levels'
import { reverseSteps, writeSteps, type CurveSteps } from './curve-steps'
import { pasteExcerpt } from './paste'

const isKeyPressure = (lane: ControlLane): boolean => lane.target.kind === 'polyPressure'
const nothing = (): boolean => false

/** The engine edits with this, and the window uses it to show a drag and to follow the selection. */
export function editSelection(
  pattern: Pattern,
  chosen: Selection,
  edit: SelectionEdit,
  context: EditContext,
): Edited {
  const selection = { ...chosen, end: Math.min(chosen.end, pattern.length) }
  const { start, end } = selection
  if (end <= start) throw new UserError('The selection lies beyond the end of the pattern.')
  const unchanged = { pattern, selection }
  const read = (carries?: (lane: ControlLane) => boolean): Excerpt =>
    readExcerpt(pattern, selection, context, carries)
  /** Lanes that were not in the excerpt, such as those of the notes' expression, stay selected. */
  const keepLanes = (edited: Edited): Edited => {
    const moved = new Map(edited.selection.lanes.map((each) => [each.lane, each]))
    const lanes = selection.lanes.map((each) => moved.get(each.lane) ?? each)
    return { ...edited, selection: { ...edited.selection, lanes } }
  }
  const replace = (old: Excerpt, excerpt: Excerpt, at = start): Edited => {
    if (old.parts.every(isEmpty)) return unchanged
    const left = removeExcerpt(pattern, old, selection)
    // A selection may reach past the loop's window already, which is no reason to widen that.
    const roomy =
      excerpt.length > old.length
        ? makeRoom(left, excerpt, { start: at, end: at + excerpt.length }, context)
        : left
    const written = keepLanes(writeExcerpt(roomy, excerpt, at, context))
    return { ...written, pattern: old.parts.reduce(shareColumns, written.pattern) }
  }
  const changeCurves = (change: (part: CurvePart) => CurveSteps): Edited => {
    const parts = read(nothing).parts.filter((part) => part.kind === 'control')
    if (parts.length === 0) throw new UserError('That works on curves, and none is selected.')
    const write = (edited: Pattern, part: CurvePart): Pattern =>
      writeSteps(edited, part.curve, selection, change(part))
    return { pattern: parts.reduce(write, pattern), selection }
  }
  const changeNotes = (column: 'velocities' | 'durations', change: (value: number) => number): Edited => {
    const lanes = notesOf(read(nothing)).map(({ lane, indices }) => {
      const values = lane[column].slice()
      for (const index of indices) values[index] = change(values[index]!)
      return { ...lane, [column]: values }
    })
    return { pattern: lanes.reduce(putLane, pattern), selection }
  }

  switch (edit.kind) {
    case 'delete': {
      const excerpt = read()
      if (excerpt.parts.every(isEmpty)) return unchanged
      const left = removeExcerpt(pattern, excerpt, selection)
      // A lane of expression that is selected itself also loses what belongs to no note.
      const owned = new Set(
        excerpt.parts.flatMap((part) => (part.kind === 'notes' ? part.owned.map(laneKey) : [])),
      )
      const rest = { ...selection, lanes: selection.lanes.filter(({ lane }) => owned.has(lane)) }
      return { pattern: removeExcerpt(left, readExcerpt(left, rest, context), selection), selection }
    }
    case 'duplicate': {
      const excerpt = read()
      return excerpt.parts.every(isEmpty)
        ? unchanged
        : keepLanes(pasteExcerpt(pattern, excerpt, end, context))
    }
    case 'move': {
      const by = clamp(edit.by, -start, pattern.length - end)
      if (by === 0 && edit.semitones === 0) return unchanged
      const whole = read(by === 0 ? isKeyPressure : undefined)
      const excerpt = by === 0 ? { ...whole, parts: notesOf(whole).map(heldInPlace) } : whole
      return replace(excerpt, transposeExcerpt(excerpt, edit, context), start + by)
    }
    case 'stretch': {
      const excerpt = read()
      return replace(excerpt, stretchExcerpt(excerpt, edit.factor))
    }
    case 'reverse': {
      const loops = wholeLoops(pattern, selection)
      if (loops.length > 1) {
        const reverse = (edited: Pattern, loop: Selection): Pattern =>
          editSelection(edited, loop, edit, context).pattern
        return { pattern: loops.reduce(reverse, pattern), selection }
      }
      const excerpt = read()
      return replace(excerpt, {
        ...excerpt,
        parts: excerpt.parts.map((part) => reversePart(part, excerpt.length, context)),
      })
    }
    case 'lengthen':
      // A note that would vanish stays as it is.
      return changeNotes('durations', (old) => (old + edit.by < MIN_LOOP_LENGTH ? old : old + edit.by))
    case 'velocity':
      return changeNotes('velocities', (old) => clamp(Math.round(old * edit.factor + edit.offset), 1, 127))
    case 'scale':
      return changeCurves(({ curve, steps }) => scaleSteps(curve, steps, edit.factor, edit.offset))
    case 'flip':
      return changeCurves(({ curve, steps }) => scaleSteps(curve, steps, -1, 0))
    case 'fill': {
      const beat = pattern.unit === 'beats' ? 1 : 60 / context.bpm
      return changeCurves(({ curve }) => fillSteps(curve, end - start, beat, edit, context.instruments))
    }
  }
}

function isEmpty(part: ExcerptPart): boolean {
  return (part.kind === 'notes' ? part.notes : part.kind === 'data' ? part : part.steps).times.length === 0
}

/** Puts back the columns of notes that an edit left as they were, so that the undo history holds no copies of them. */
function shareColumns(pattern: Pattern, { lane: old }: ExcerptPart): Pattern {
  const lane = findLane(pattern, laneKey(old))
  if (lane?.kind !== 'notes' || old.kind !== 'notes') return pattern
  return putLane(
    pattern,
    mapColumns(lane, (column, name) => (sameValues(column, old[name]) ? old[name] : column)),
  )
}

function notesOf({ parts }: Excerpt): NotesPart[] {
  const notes = parts.filter((part) => part.kind === 'notes')
  if (notes.length === 0) throw new UserError('That works on notes, and none is selected.')
  return notes.filter((part) => !isEmpty(part))
}

function heldInPlace(part: NotesPart): NotesPart {
  const { lane, notes, indices } = part
  return { ...part, notes: { ...notes, storedTimes: pickValues(lane.times, indices) } }
}

/** If the selection is one whole pass of its lanes, a selection for each length that they loop at. */
function wholeLoops(pattern: Pattern, { start, end, lanes }: Selection): Selection[] {
  if (start !== loopSpan(pattern).start || lanes.some(({ notes }) => notes)) return []
  const ends = lanes.map(({ lane }) => loopSpan(pattern, findLane(pattern, lane)).end)
  if (end !== Math.max(...ends)) return []
  return [...new Set(ends)].map((own) => ({
    start,
    end: own,
    lanes: lanes.filter((_, index) => ends[index] === own),
  }))
}

/** It stops where the outermost note reaches the end of MIDI's range or of the rows, so that chords keep their shape. */
function transposeExcerpt(
  excerpt: Excerpt,
  { semitones, drums }: Extract<SelectionEdit, { kind: 'move' }>,
  { destination, instruments }: EditContext,
): Excerpt {
  const rowsOf = ({ lane }: NotesPart): readonly number[] | undefined =>
    playsDrums(destination, lane, instruments) ? drums : undefined
  let rise = semitones
  for (const part of excerpt.parts) {
    if (part.kind !== 'notes') continue
    const [rows, { pitches }] = [rowsOf(part), part.notes]
    const places = rows ? pitches.map((pitch) => rows.indexOf(pitch)).filter((row) => row >= 0) : pitches
    const top = rows ? rows.length - 1 : 127
    for (const place of extremesOf(places))
      rise = clamp(rise, Math.min(0, Math.ceil(-place)), Math.max(0, Math.floor(top - place)))
  }
  if (rise === 0) return excerpt
  const parts = excerpt.parts.map((part) => {
    if (part.kind !== 'notes') return part
    const rows = rowsOf(part)
    const raised = (pitch: number): number =>
      !rows ? pitch + rise : rows.includes(pitch) ? rows[rows.indexOf(pitch) + rise]! : pitch
    return { ...part, notes: { ...part.notes, pitches: part.notes.pitches.map(raised) } }
  })
  return { ...excerpt, parts }
}

/** A note's end becomes its beginning. A drum's length says nothing, so its hits swap places, first with last. */
function reversePart(
  part: ExcerptPart,
  length: number,
  { destination, instruments }: EditContext,
): ExcerptPart {
  if (part.kind === 'control') return { ...part, steps: reverseSteps(part.steps, length) }
  if (part.kind === 'data') return { ...part, times: swapEnds(part.times) }
  const { notes } = part
  const times = playsDrums(destination, part.lane, instruments)
    ? swapEnds(notes.times)
    : notes.times.map((time, note) => Math.max(0, length - time - notes.durations[note]!))
  return { ...part, notes: { ...notes, times } }
}

function swapEnds(times: Float64Array): Float64Array {
  const [first = 0, last = 0] = extremesOf(times)
  return times.map((time) => first + last - time)
}
