import type { InstrumentEdit } from '../../model/contract/instrument-commands'
import type { LoopId } from '../../model/set/history'
import {
  addInstrument,
  checkCount,
  chooseSound,
  instrumentWithId,
  removeInstrument,
  sendSlot,
  updateInstrument,
  withSettings,
  type EditedSet,
} from '../../model/set/instrument-edits'
import type { KnobSet } from '../../model/set/set'
import type { SlotData } from '../../model/set/slot'
import { changedPatterns, type ClipChanges, type SetStore } from '../../model/set/store'
import { isBuiltIn } from '../../model/sound/instruments'
import { isSharedPart } from '../../model/sound/parameter-table'
import { channelsOf } from '../../model/sound/sound'
import { sameData, type Writable } from '../../util/objects'
import type { SlotBank } from '../slots/bank'
import { moveTake } from '../slots/takes'

const LABELS: Record<InstrumentEdit['type'], string> = {
  'instrument.choose': 'Choose sound',
  'instrument.share': 'Choose sound',
  'instrument.add': 'Add instrument',
  'instrument.update': 'Change sound',
  'instrument.preset': 'Preset',
  'instrument.rename': 'Rename instrument',
  'instrument.remove': 'Remove instrument',
}

/** Carries out a command as one step to undo. The set must have the present value of every channel. */
export function editInstruments(command: InstrumentEdit, store: SetStore, bank: SlotBank): void {
  bank.flush()
  const trial = edited(store.set, command)
  checkCount(trial.set.instruments)
  // A stroke that is still being overdubbed would bring its old lane back.
  for (const [index, slot] of bank.all.entries())
    if (!slot.inTake && trial.set.slots[index]!.pattern !== slot.settings.pattern) slot.looper.settle()

  const before = store.set
  const { set, channels, moved } = edited(before, command)
  const { slots, ...fields } = changesIn(before, set)
  const recording = bank.all.filter((slot, index) => slot.take && set.slots[index] !== before.slots[index])
  const loops: Record<LoopId, Partial<SlotData>> = {}
  const clips: ClipChanges = {}
  for (const [index, { id, settings, inTake }] of bank.all.entries()) {
    const after = slots?.[index] ?? settings
    if (after.destination !== settings.destination) loops[id] = { destination: after.destination }
    Object.assign(
      clips,
      changedPatterns(id, settings, inTake ? { ...after, pattern: settings.pattern } : after),
    )
  }
  if (sameData(fields.instruments, before.instruments)) delete fields.instruments
  if (Object.keys({ ...fields, ...channels, ...loops, ...clips }).length === 0) return
  const transaction = 'gesture' in command ? command.gesture : undefined
  store.edit(LABELS[command.type], { fields, channels, loops, clips }, { transaction })
  if (moved) for (const slot of recording) moveTake(slot, ...moved)
}

function edited(set: KnobSet, command: InstrumentEdit): EditedSet {
  switch (command.type) {
    case 'instrument.choose':
      return chooseSound(set, command.slot ?? set.selectedSlot, command.sound)
    case 'instrument.share':
      return sendSlot(set, command.slot ?? set.selectedSlot, instrumentWithId(set, command.id))
    case 'instrument.add':
      return addInstrument(set, command.sound, command.id)
    case 'instrument.update':
      return updateInstrument(set, command.id, command.sound)
    case 'instrument.preset': {
      const { id, values, name } = command
      if (isSharedPart(id)) return { set, channels: channelsOf(id, id, values) }
      const instrument = instrumentWithId(set, id)
      const named =
        name === undefined || isBuiltIn(id) ? set : withSettings(set, { ...instrument, preset: name })
      return { set: named, channels: channelsOf(id, instrument.type, values) }
    }
    case 'instrument.rename':
      return {
        set: withSettings(set, { ...instrumentWithId(set, command.id), name: command.name }),
        channels: {},
      }
    case 'instrument.remove':
      return removeInstrument(set, command.id)
  }
}

function changesIn<Fields extends object>(before: Fields, after: Fields): Partial<Writable<Fields>> {
  const changed = Object.entries(after).filter(([key, value]) => value !== before[key as keyof Fields])
  return Object.fromEntries(changed) as Partial<Fields>
}
