import { freeSlots } from '../../core/model/contract/state'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { isSetUp, unfoldedSlots } from './folding'

/** The rows that the slot list, the grid and the stage view share. */
class SlotRows {
  readonly free = $derived(freeSlots(session.set, session.live))
  readonly numbers = $derived(
    unfoldedSlots(
      session.set.slots.map((slot, index) => isSetUp(slot) || !this.free.includes(index + 1)),
      selection.number,
    ),
  )
  /** The first that is folded away. */
  readonly spare = $derived(this.free.find((each) => !this.numbers.includes(each)))
}

export const slotRows = new SlotRows()
