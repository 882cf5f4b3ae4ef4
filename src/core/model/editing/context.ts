import type { Destination } from '../destination'
import type { Device } from '../hardware/device'
import { deviceAt } from '../named-lanes'
import type { Shaping } from '../pattern/quantise'
import { beatsPerBar, type KnobSet } from '../set/set'
import type { SlotData } from '../set/slot'

/** What an edit has to know besides the pattern. */
export interface EditContext extends Shaping {
  readonly destination: Destination
  readonly device: Device | undefined
  /** In beats. */
  readonly bar: number
}

export function editContext(set: KnobSet, slot: SlotData, bpm: number): EditContext {
  const { quantise, closeSeam, freeGrid, destination } = slot
  const device = deviceAt(set.midi, destination)
  return {
    quantise,
    closeSeam,
    freeGrid,
    bpm,
    destination,
    device,
    instruments: set.instruments,
    bar: beatsPerBar(set.signature),
  }
}
