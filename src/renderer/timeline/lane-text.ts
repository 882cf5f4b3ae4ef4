import type { Device } from '../../core/model/hardware/device'
import type { Lane } from '../../core/model/pattern/pattern'
import { sysExOf } from '../../core/model/pattern/sysex'
import { capitalise } from '../../core/util/text'
import { controlView } from '../hardware/control-view'

/** What it is called while the user has given it no name. */
export function usualName(lane: Lane, device?: Device): string {
  if (lane.kind === 'control') return controlView(lane.target, device).name
  if (lane.kind === 'data') return sysExOf(lane.events[0]) ? 'SysEx' : 'Events'
  return lane.instrument ? `${capitalise(lane.instrument)} notes` : 'Notes'
}

/** Short, for the lane's heading. */
export function laneName(lane: Lane, device?: Device): string {
  return lane.settings.name || usualName(lane, device)
}

/** Different for each lane of a pattern. */
export function laneTitle(lane: Lane, device?: Device): string {
  let title = lane.kind === 'control' ? controlView(lane.target, device).title : usualName(lane)
  if (lane.kind === 'notes' && !lane.instrument) title = `Notes, ch ${lane.midiChannel}`
  return lane.settings.name ? `${lane.settings.name} (${title})` : title
}
