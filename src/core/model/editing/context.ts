import type { Destination } from '../destination'
import type { ControlNames } from '../hardware/named-control'
import { controlNames } from '../named-lanes'
import type { Shaping } from '../pattern/quantise'
import { declaredIn } from '../set/declared'
import { beatsPerBar, type KnobSet } from '../set/set'
import type { SlotData } from '../set/slot'

/** What an edit has to know besides the pattern. */
export interface EditContext extends Shaping {
  readonly destination: Destination
  readonly names: ControlNames
  /** In beats. */
  readonly bar: number
}

export function editContext(set: KnobSet, slot: SlotData, bpm: number): EditContext {
  const { quantise, closeSeam, freeGrid, destination } = slot
  const names = controlNames(set.midi, destination)
  return {
    quantise,
    closeSeam,
    freeGrid,
    bpm,
    destination,
    names,
    instruments: declaredIn(set),
    bar: beatsPerBar(set.signature),
  }
}
