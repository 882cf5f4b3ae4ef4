import { instrumentAt } from '../../core/model/destination'
import type { SlotData } from '../../core/model/set/slot'
import { isBuiltIn } from '../../core/model/sound/instruments'

/** It has been given a name or a sound of its own, so it keeps its row while it is empty. */
export function isSetUp({ name, destination }: SlotData): boolean {
  const instrument = instrumentAt(destination)
  return name !== '' || !instrument || !isBuiltIn(instrument)
}

/** The numbers of the slots that have a row: those in use, and the empty ones that lead down to the selected one. */
export function unfoldedSlots(inUse: readonly boolean[], selected: number): number[] {
  const lastUsedAbove = inUse.slice(0, selected).lastIndexOf(true) + 1
  return inUse.flatMap((used, index) =>
    used || (index >= lastUsedAbove && index < selected) ? index + 1 : [],
  )
}
