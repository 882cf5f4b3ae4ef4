import { controlName } from '../../core/midi/mapping/labels'
import type { Lane } from '../../core/model/pattern/pattern'
import { capitalise } from '../../core/util/text'
import { fullControlName } from '../ui/control-text'

/** Short, for the lane's heading. */
export function laneName(lane: Lane): string {
  if (lane.kind === 'control') return controlName(lane.target)
  if (lane.kind === 'data') return 'Events'
  return lane.instrument ? `${capitalise(lane.instrument)} notes` : 'Notes'
}

/** Different for each lane of a pattern. */
export function laneTitle(lane: Lane): string {
  if (lane.kind === 'control') return fullControlName(lane.target)
  return lane.kind === 'notes' && !lane.instrument ? `Notes, ch ${lane.midiChannel}` : laneName(lane)
}
