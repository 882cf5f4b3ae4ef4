import type { Destination } from '../../core/model/destination'
import type { ControlLane, Lane } from '../../core/model/pattern/pattern'
import { sysExOf } from '../../core/model/pattern/sysex'
import { isMidiControl } from '../../core/model/pattern/target'
import { capitalise } from '../../core/util/text'
import { controlView } from '../hardware/control-view'

/** Tells apart the lanes that one control has in one pattern. */
function layerMark({ layer }: ControlLane): string {
  return layer ? ` ${layer}` : ''
}

/** What it is called while the user has given it no name. */
export function usualName(lane: Lane, to: Destination): string {
  if (lane.kind === 'control') return controlView(lane.target, to).name + layerMark(lane)
  if (lane.kind === 'data') return sysExOf(lane.events[0]) ? 'SysEx' : 'Events'
  return lane.instrument ? `${capitalise(lane.instrument)} notes` : 'Notes'
}

/** Short, for the lane's heading. */
export function laneName(lane: Lane, to: Destination): string {
  return lane.settings.name || usualName(lane, to)
}

/** Different for each lane of a pattern. */
export function laneTitle(lane: Lane, to: Destination): string {
  let title =
    lane.kind === 'control' ? controlView(lane.target, to).title + layerMark(lane) : usualName(lane, to)
  if (lane.kind === 'notes' && !lane.instrument) title = `Notes, ch ${lane.midiChannel}`
  const channel =
    lane.kind === 'control' && isMidiControl(lane.target) && !lane.target.port && lane.target.midiChannel
  if (channel && to.kind === 'port' && channel !== (to.midiChannel ?? channel))
    title += `, played on ch ${channel}`
  return lane.settings.name ? `${lane.settings.name} (${title})` : title
}
