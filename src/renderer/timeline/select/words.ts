import { spanLength } from '../../../core/model/pattern/pattern'
import { counted } from '../../../core/util/text'
import { session } from '../../state/session.svelte'
import { formatLength } from '../../ui/time-text'
import { viewport } from '../viewport.svelte'
import { notesIn } from './choosing'
import { laneSelection } from './lane-selection.svelte'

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
