import type { ExportSource } from '../../model/contract/export'
import type { Destination } from '../../model/destination'
import { findPerformance } from '../../model/events/performance'
import type { Lane } from '../../model/pattern/pattern'
import { isMidiControl } from '../../model/pattern/target'
import type { KnobSet } from '../../model/set/set'
import { isAudible, slotLabel } from '../../model/set/slot'
import { isolate } from './source'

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
  return to.port || set.midi.mainOutput
}

export function hardwareParts(set: KnobSet, source: ExportSource): HardwarePart[] {
  if (source.kind === 'performance') {
    const { name, kinds } = findPerformance(set.performances, source.id)
    const ports = kinds.flatMap((kind) =>
      kind.type === 'midi' && kind.to.kind === 'port' ? [portOf(set, kind.to)] : [],
    )
    return [...new Set(ports)].map((port) => ({ label: name || 'The performance', port, certain: true }))
  }
  const { slots, script } = isolate(set, source)
  const parts = slots.flatMap((slot, index): HardwarePart[] => {
    const { destination, pattern, playing } = slot
    const isHeard = playing && isAudible(slot, slots)
    if (!isHeard || destination.kind !== 'port' || !pattern?.lanes.some(sendsMidi)) return []
    return [{ label: slotLabel(slot, index + 1), port: portOf(set, destination), certain: true }]
  })
  const port = set.midi.mainOutput
  return script.trim() && port ? [...parts, { label: 'The script', port, certain: false }] : parts
}

/** Such as "Slot 2 plays to the MIDI port “volca”." */
export function describePart({ label, port, certain }: HardwarePart): string {
  if (!certain) return `${label} may play to a MIDI port.`
  return `${label} plays to ${port === null ? 'the main MIDI output' : `the MIDI port “${port}”`}.`
}

function sendsMidi(lane: Lane): boolean {
  if (lane.settings.muted || lane.times.length === 0) return false
  return lane.kind === 'notes' ? !lane.instrument : lane.kind === 'control' && isMidiControl(lane.target)
}
