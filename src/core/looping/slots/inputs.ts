// Which slots hear what is played on which input.
import type { Origin } from '../../model/contract/context'
import type { Gesture } from '../../model/pattern/gesture'
import type { SlotInput } from '../../model/set/slot'
import { earlyAllowance } from '../../time/grid'
import { SAME_TIME } from '../../time/timer-queue'
import type { Slot } from './slot'

/** The on-screen knobs and the computer keyboard. */
export const WINDOW_HAND = 'window'

export function originOf(hand: string, gesture: Gesture): Origin {
  const carrier = gesture.type === 'control' ? gesture.target : gesture
  return 'midiChannel' in carrier ? { hand, midiChannel: carrier.midiChannel } : { hand }
}

export function hearsAll({ port, midiChannel }: SlotInput): boolean {
  return port === null && midiChannel === null
}

/** Whether anything that is played could be heard by both. */
export function shareInput(a: SlotInput, b: SlotInput): boolean {
  return meet(a.port, b.port) && meet(a.midiChannel, b.midiChannel)
}

function meet<Value>(a: Value | null, b: Value | null): boolean {
  return a === null || b === null || a === b
}

/**
 * The slots that a gesture goes into. While a take runs on to its line, the next one waits, so that nothing is in
 * both. A note just ahead of the line is the next one's first beat.
 */
export function slotsRecording(
  all: readonly Slot[],
  origin: Origin,
  gesture: Gesture | undefined,
  time: number,
): Slot[] {
  const listening = all.filter((slot) => slot.listening && hears(slot, origin))
  if (listening.length < 2) return listening
  const byHand = listening.filter((slot) => !slot.withScript)
  const closing = byHand.find(({ state }) => state.name === 'closing')
  const next = byHand.filter((slot) => slot !== closing)
  if (closing?.state.name !== 'closing' || next.length === 0) return listening
  const mayBeEarly = gesture?.type === 'noteOn' || next.some(({ state }) => state.name === 'recording')
  const handover = closing.state.endBeat - (mayBeEarly ? earlyAllowance(closing.settings.sync) : 0)
  const hasPassed = closing.environment.clock.beatAt(time) >= handover - SAME_TIME
  return listening.filter((slot) => slot.withScript || (slot === closing) !== hasPassed)
}

/** The window plays the selected slot, whatever input that listens to. */
export function hears(slot: Slot, { hand, midiChannel }: Origin): boolean {
  const { input } = slot.settings
  if (hand === WINDOW_HAND) return hearsAll(input) || slot.number === slot.environment.store.set.selectedSlot
  return meet(input.port, hand) && meet(input.midiChannel, midiChannel ?? null)
}
