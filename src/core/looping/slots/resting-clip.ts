import { clipFieldsOf, slotFieldsOf } from '../../model/set/clips'
import { clipKey } from '../../model/set/history'
import type { Pattern } from '../../model/pattern/pattern'
import { slotAtClip } from '../../model/set/set'
import type { SlotData } from '../../model/set/slot'
import type { Change } from '../../model/set/store'
import { withoutUndefined } from '../../util/objects'
import type { Deck } from './deck'
import { Slot } from './slot'

/** A clip other than its slot's present one, for the length of a command. To whatever edits it, it is a stopped slot. */
export class RestingClip extends Slot {
  constructor(
    { id, environment, reflexes }: Slot,
    private readonly clip: number,
    deck?: Deck,
  ) {
    super(id, environment, reflexes)
    this.ownDeck = deck
  }

  override get settings(): SlotData {
    return slotAtClip(this.environment.store.set, this.number, this.clip)
  }

  override get pattern(): Pattern | null {
    return this.settings.pattern
  }

  override get playhead(): null {
    return null
  }

  override change(change: Partial<SlotData>, clips?: Change['clips']): Change {
    const key = clipKey(this.id, this.clip)
    return {
      loops: { [this.id]: withoutUndefined({ ...slotFieldsOf(change), playing: undefined }) },
      clips: { ...clips, [key]: { ...clips?.[key], ...clipFieldsOf(change) } },
    }
  }
}

export function atClip(slot: Slot, clip: number): Slot {
  return clip === slot.settings.clip ? slot : new RestingClip(slot, clip)
}
