import type { Origin } from '../../model/contract/context'
import type { Gesture } from '../../model/pattern/gesture'
import type { SlotInput } from '../../model/set/slot'

/** The on-screen knobs and the computer keyboard. */
export const WINDOW_HAND = 'window'

export function originOf(hand: string, gesture: Gesture): Origin {
  const carrier = gesture.type === 'control' ? gesture.target : gesture
  return 'midiChannel' in carrier ? { hand, midiChannel: carrier.midiChannel } : { hand }
}

export function hearsAll({ port, midiChannel }: SlotInput): boolean {
  return port === null && midiChannel === null
}

export function hearsDevice({ port, midiChannel }: SlotInput, origin: Origin): boolean {
  return meet(port, origin.hand) && meet(midiChannel, origin.midiChannel ?? null)
}

/** Whether anything that is played could be heard by both. */
export function shareInput(a: SlotInput, b: SlotInput): boolean {
  return meet(a.port, b.port) && meet(a.midiChannel, b.midiChannel)
}

function meet<Value>(a: Value | null, b: Value | null): boolean {
  return a === null || b === null || a === b
}
