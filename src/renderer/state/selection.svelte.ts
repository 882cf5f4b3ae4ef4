import { SLOT_COUNT, type SlotSettings } from '../../core/model/set/slot'
import { clamp } from '../../core/util/numbers'
import { session } from './session.svelte'

/** The slot that the slot bar, the timeline and the keys work on. */
class SelectedSlot {
  readonly number = $derived(session.set.selectedSlot)
  readonly slot = $derived(session.set.slots[this.number - 1]!)
  readonly status = $derived(session.live.slots[this.number - 1]!)

  choose(slot: number): void {
    session.send({ type: 'slot.select', slot: clamp(slot, 1, SLOT_COUNT) })
  }

  update(settings: Partial<SlotSettings>, gesture?: string): void {
    session.send({ type: 'slot.update', slot: this.number, settings, gesture })
  }

  /** Swaps it with a neighbour. */
  moveBy(step: number): void {
    const to = this.number + step
    if (to < 1 || to > SLOT_COUNT) return
    session.send({ type: 'slot.move', slot: this.number, to })
    this.choose(to)
  }
}

export const selection = new SelectedSlot()
