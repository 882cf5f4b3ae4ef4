import type { EngineContext, SlotRecorder } from '../../model/contract/context'
import type { SLOT_ACTIONS } from '../../model/set/mapping'
import type { SlotSettings } from '../../model/set/slot'
import { perform, type Action } from './action'
import { Footswitch } from './footswitch'

type SlotAction = Exclude<(typeof SLOT_ACTIONS)[number], 'speed'>

const LIGHTS: Partial<Record<SlotAction, (slot: SlotRecorder) => boolean>> = {
  cycle: (slot) => slot.recording || slot.playing,
  record: (slot) => slot.recording,
  overdub: (slot) => slot.overdubbing,
  holdOverdub: (slot) => slot.overdubbing,
  toggle: (slot) => slot.playing,
  play: (slot) => slot.playing,
  stop: (slot) => slot.status.phase === 'stopped',
  mute: (slot) => slot.settings.muted,
  solo: (slot) => slot.settings.solo,
  reverse: (slot) => slot.settings.direction === 'reverse',
}

/** A null slot is whichever is selected at the press. */
export function slotAction(context: EngineContext, action: SlotAction, fixedSlot: number | null): Action {
  const slot = (): number => fixedSlot ?? context.set.selectedSlot
  const light = LIGHTS[action]
  const isLit = light && (() => light(context.slot(slot())))
  const toggling = (settings: (on: boolean) => Partial<SlotSettings>): Action => ({
    press: () => perform(context, { type: 'slot.update', slot: slot(), settings: settings(!isLit!()) }),
    isLit,
  })

  switch (action) {
    case 'footswitch':
      return new Footswitch(context, slot)
    case 'holdOverdub':
      return { ...overdubWhileHeld(context, slot), isLit }
    case 'mute':
      return toggling((muted) => ({ muted }))
    case 'solo':
      return toggling((solo) => ({ solo }))
    case 'reverse':
      return toggling((reverse) => ({ direction: reverse ? 'reverse' : 'forward' }))
    default:
      return {
        press: () => perform(context, { type: `slot.${action}`, slot: slot() }),
        isLit: action === 'select' ? () => context.set.selectedSlot === slot() : isLit,
      }
  }
}

function overdubWhileHeld(context: EngineContext, slot: () => number): Action {
  let heldSlot = slot()
  return {
    press: () => perform(context, { type: 'slot.overdub', slot: (heldSlot = slot()), on: true }),
    release: () => perform(context, { type: 'slot.overdub', slot: heldSlot, on: false }),
    tap: () => perform(context, { type: 'slot.overdub', slot: slot() }),
  }
}
