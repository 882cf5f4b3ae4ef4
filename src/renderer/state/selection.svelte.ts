import { statusOfClip } from '../../core/model/contract/state'
import { clipMeant, slotAtClip } from '../../core/model/set/set'
import { SLOT_COUNT, type SlotSettings } from '../../core/model/set/slot'
import { clamp } from '../../core/util/numbers'
import { session } from './session.svelte'

/** The slot and clip that the slot bar, the timeline and the keys work on. */
class SelectedSlot {
  readonly number = $derived(session.set.selectedSlot)
  readonly clip = $derived(clipMeant(session.set))
  /** For a command that edits it. */
  readonly cell = $derived({ slot: this.number, clip: this.clip })
  /** With that clip as its present one, whichever plays. */
  readonly slot = $derived(slotAtClip(session.set, this.number, this.clip))
  readonly status = $derived(
    statusOfClip(session.set.slots[this.number - 1]!, session.live.slots[this.number - 1]!, this.clip),
  )

  choose(slot: number): void {
    session.send({ type: 'slot.select', slot: clamp(slot, 1, SLOT_COUNT) })
  }

  update(settings: Partial<SlotSettings>, gesture?: string): void {
    session.send({ type: 'slot.update', ...this.cell, settings, gesture })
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
