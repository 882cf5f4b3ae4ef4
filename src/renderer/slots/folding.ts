import type { SlotPhase } from '../../core/model/contract/state'
import { instrumentAt } from '../../core/model/destination'
import { clipNumbers } from '../../core/model/set/clips'
import type { SlotData } from '../../core/model/set/slot'
import { isBuiltIn } from '../../core/model/sound/instruments'

/** It has no clip, and waits for none. */
export function isVacant(slot: SlotData, phase: SlotPhase): boolean {
  return phase === 'empty' && clipNumbers(slot).length === 0
}

/** It is not vacant, or has been given a name or a sound of its own. */
export function isInUse(slot: SlotData, phase: SlotPhase): boolean {
  const instrument = instrumentAt(slot.destination)
  return !isVacant(slot, phase) || slot.name !== '' || !instrument || !isBuiltIn(instrument)
}

/** The numbers of the slots that have a row: those in use, and the empty ones that lead down to the selected one. */
export function unfoldedSlots(inUse: readonly boolean[], selected: number): number[] {
  const lastUsedAbove = inUse.slice(0, selected).lastIndexOf(true) + 1
  return inUse.flatMap((used, index) =>
    used || (index >= lastUsedAbove && index < selected) ? index + 1 : [],
  )
}
