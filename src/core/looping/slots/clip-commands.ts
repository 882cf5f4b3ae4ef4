import type { ClipCommand } from '../../model/contract/clip-commands'
import { clipAt } from '../../model/set/clips'
import { clipMeant } from '../../model/set/set'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import { editSlot } from './edits'
import { atClip } from './resting-clip'
import type { SlotEnvironment } from './slot'
import type { SlotCommands } from './slot-commands'
import { clear, cueClip, play, switchClip } from './transitions'

/** What the cells of the grid, and their pads, do to a slot. */
export class ClipCommands {
  constructor(
    private readonly bank: SlotBank,
    private readonly slotCommands: SlotCommands,
    private readonly environment: SlotEnvironment,
  ) {}

  handle(command: ClipCommand): void {
    const { store } = this.environment
    const slot = this.bank.slot(command.slot)
    const clip = command.clip ?? clipMeant(store.set, command.slot)
    switch (command.type) {
      case 'clip.launch':
        if (!clipAt(slot.settings, clip).pattern) {
          switchClip(slot, clip)
          return this.slotCommands.handle({ type: 'slot.record', slot: slot.number })
        }
        if (!slot.playing) switchClip(slot, clip)
        if (clip === slot.settings.clip) return play(slot)
        return cueClip(slot, clip, 'sync', { inPhase: slot.settings.launch === 'inPhase' })
      case 'clip.select': {
        const selectedClip = clip === slot.settings.clip ? null : clip
        return store.update({ fields: { selectedSlot: slot.number, selectedClip } })
      }
      case 'clip.delete':
        return clear(atClip(slot, clip))
      case 'clip.rename':
        return editSlot(atClip(slot, clip), 'Rename clip', { clipName: command.name })
      default:
        throw new UserError('Clips cannot be held, copied or moved yet.')
    }
  }
}
