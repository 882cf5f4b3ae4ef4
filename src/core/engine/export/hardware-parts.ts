import type { ExportSource } from '../../model/contract/export'
import { destinationOf, outputOf, type Destination } from '../../model/destination'
import { findPerformance, type Performance } from '../../model/events/performance'
import { performanceEvents } from '../../model/events/performance-events'
import { isNoteOn } from '../../model/midi/message'
import type { Lane } from '../../model/pattern/pattern'
import { isMidiControl } from '../../model/pattern/target'
import { MAIN_OUTPUT } from '../../model/macros/ramps'
import { targetsReached } from '../../model/set/macro-order'
import type { KnobSet } from '../../model/set/set'
import { isAudible, slotLabel } from '../../model/set/slot'
import { firstAfter } from '../../util/numbers'
import { setsHeard } from './source'

/** Something that plays to a MIDI port, which only a bounce can turn into sound. */
export interface HardwarePart {
  /** Such as "Slot 2" or "The script". */
  readonly label: string
  /** Null for a main output that the set does not have. */
  readonly port: string | null
  /** False for a script that has not been run. */
  readonly certain: boolean
}

export function portOf(set: KnobSet, to: Destination & { kind: 'port' }): string | null {
  return outputOf(to, set.midi.mainOutput)
}

export function hardwareParts(set: KnobSet, source: ExportSource): HardwarePart[] {
  if (source.kind === 'performance') {
    const performance = findPerformance(set.performances, source.id)
    const ports = destinationsPlayed(performance).flatMap((to) =>
      to.kind === 'port' ? [portOf(set, to)] : [],
    )
    return [...new Set(ports)].map((port) => ({
      label: performance.name || 'The performance',
      port,
      certain: true,
    }))
  }
  const heard = setsHeard(set, source)
  const parts = [
    ...new Map(heard.flatMap(slotParts).map((part) => [`${part.port} ${part.label}`, part])).values(),
  ]
  const port = set.midi.mainOutput
  return heard[0]!.script.trim() && port ? [...parts, { label: 'The script', port, certain: false }] : parts
}

function slotParts(set: KnobSet): HardwarePart[] {
  const { slots } = set
  return slots.flatMap((slot, index): HardwarePart[] => {
    const { destination, pattern, playing } = slot
    const isHeard = playing && isAudible(slot, slots)
    if (!isHeard || !pattern) return []
    const ports = pattern.lanes
      .flatMap((lane) => midiDestinations(set, lane, destination))
      .flatMap((to) => (to.kind === 'port' ? [portOf(set, to)] : []))
    return [...new Set(ports)].map((port) => ({ label: slotLabel(slot, index + 1), port, certain: true }))
  })
}

/** Such as "Slot 2 plays to the MIDI port “volca”." */
export function describePart({ label, port, certain }: HardwarePart): string {
  if (!certain) return `${label} may play to a MIDI port.`
  return `${label} plays to ${port === null ? 'the main MIDI output' : `the MIDI port “${port}”`}.`
}

/**
 * A performance begins by putting every control where it was last left, however long ago. A destination that gets no
 * more than that makes no sound in it.
 */
function destinationsPlayed(performance: Performance): Destination[] {
  const { kinds, kindIndices, times } = performance
  const afterStart = firstAfter(times, 0)
  const played = kinds.flatMap((kind, index) =>
    kind.type === 'midi' && kindIndices.includes(index, afterStart) ? kind.to : [],
  )
  for (const event of performanceEvents(performance)) {
    if (event.time > 0) break
    if (event.type === 'midi' && isNoteOn(event.bytes)) played.push(event.to)
  }
  return played
}

/** Where a lane sends MIDI from a slot that plays to `to`, by itself or through a macro. */
function midiDestinations(set: KnobSet, lane: Lane, to: Destination): Destination[] {
  if (lane.settings.muted || lane.times.length === 0) return []
  if (lane.kind !== 'control') return lane.kind === 'notes' && !lane.instrument ? [to] : []
  return targetsReached(set, lane.target)
    .filter(isMidiControl)
    .map((target) => destinationOf(target, target === lane.target ? to : MAIN_OUTPUT))
}
