import { instrumentAt } from '../../core/model/destination'
import { patternsOf } from '../../core/model/set/clips'
import { hasScriptNotes } from '../../core/model/set/instrument-use'
import type { KnobSet } from '../../core/model/set/set'
import {
  allInstruments,
  isBuiltIn,
  type InstrumentId,
  type InstrumentSettings,
} from '../../core/model/sound/instruments'

/**
 * In the order of the slots that play them, and then the others. A built-in one that nothing uses is left out, unless it is
 * muted or solo: there would be no way to switch that off.
 */
export function mixerInstruments(set: KnobSet): InstrumentSettings[] {
  const selected = instrumentAt(set.slots[set.selectedSlot - 1]!.destination)
  const isShown = ({ id }: InstrumentSettings): boolean =>
    !isBuiltIn(id) ||
    id === selected ||
    slotsPlaying(set, id).length > 0 ||
    set.script.trim() !== '' ||
    Boolean(set.channels[`${id}.stripMute`] || set.channels[`${id}.stripSolo`])
  const place = ({ id }: InstrumentSettings): number => firstSlotOf(set, id) ?? set.slots.length + 1
  return allInstruments(set.instruments)
    .filter(isShown)
    .sort((a, b) => place(a) - place(b))
}

/** The numbers of the slots that have a loop for an instrument. */
export function slotsPlaying({ slots }: KnobSet, id: InstrumentId): number[] {
  return slots.flatMap((slot, index) => {
    const isSentThere = instrumentAt(slot.destination) === id && patternsOf(slot).length > 0
    return isSentThere || hasScriptNotes(slot, id) ? index + 1 : []
  })
}

/** The slot whose colour an instrument has. An empty slot counts only for an instrument that it was given. */
export function firstSlotOf(set: KnobSet, id: InstrumentId): number | undefined {
  const given = set.slots.findIndex(({ destination }) => !isBuiltIn(id) && instrumentAt(destination) === id)
  return slotsPlaying(set, id)[0] ?? (given < 0 ? undefined : given + 1)
}
