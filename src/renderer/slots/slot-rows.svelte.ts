import { SLOT_COUNT } from '../../core/model/set/slot'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { isInUse, unfoldedSlots } from './folding'

/** The rows that the slot list, the grid and the stage view share. */
class SlotRows {
  readonly numbers = $derived(
    unfoldedSlots(
      session.set.slots.map((slot, index) => isInUse(slot, session.live.slots[index]!.phase)),
      selection.number,
    ),
  )
  /** The first that is folded away. */
  readonly spare = $derived(
    Array.from({ length: SLOT_COUNT }, (_, index) => index + 1).find((each) => !this.numbers.includes(each)),
  )
}

export const slotRows = new SlotRows()
