// Who in a set uses which instrument.
import { instrumentAt } from '../destination'
import type { Lane } from '../pattern/pattern'
import {
  findInstrument,
  instrumentIds,
  type InstrumentId,
  type InstrumentSettings,
} from '../sound/instruments'
import { allLanes, patternsOf } from './clips'
import type { KnobSet } from './set'
import type { SlotData } from './slot'

/** Undefined for a slot that plays to a port. */
export function instrumentOfSlot(set: KnobSet, number: number): InstrumentSettings | undefined {
  return findInstrument(set.instruments, instrumentAt(set.slots[number - 1]!.destination))
}

/** Such a slot, as Keep turning makes, shapes what others play. */
export function onlyTurnsKnobs(slot: SlotData): boolean {
  const turnsKnob = (lane: Lane): boolean => lane.kind === 'control' && lane.target.kind === 'channel'
  const patterns = patternsOf(slot)
  return patterns.length > 0 && patterns.every(({ lanes }) => lanes.length > 0 && lanes.every(turnsKnob))
}

/** Whether a clip of the slot has notes that name the instrument, whatever the slot's destination. */
export function hasScriptNotes(slot: SlotData, id: InstrumentId): boolean {
  return allLanes([slot]).some((lane) => lane.kind === 'notes' && lane.instrument === id)
}

/** Whether anything but that slot's own playing makes notes on it. */
export function isPlayedElsewhere(set: KnobSet, id: InstrumentId, number: number): boolean {
  const plays = (other: SlotData, index: number): boolean =>
    index + 1 !== number &&
    instrumentAt(other.destination) === id &&
    patternsOf(other).length > 0 &&
    !onlyTurnsKnobs(other)
  return scriptNames(set, id) || set.slots.some((slot) => hasScriptNotes(slot, id)) || set.slots.some(plays)
}

/** An empty slot that is set to it counts too. */
export function isUsedElsewhere(set: KnobSet, id: InstrumentId, number: number): boolean {
  const waits = (other: SlotData, index: number): boolean =>
    index + 1 !== number && instrumentAt(other.destination) === id && patternsOf(other).length === 0
  return set.slots.some(waits) || isPlayedElsewhere(set, id, number)
}

/** Such as `bass2`. It begins none of the set's channels, so a script's own are not taken for parameters. */
export function freeId(set: KnobSet, stem: string): InstrumentId {
  const targets = [
    ...allLanes(set.slots).flatMap((lane) => (lane.kind === 'control' ? lane.target : [])),
    ...[...set.mappings, ...set.macros.flatMap(({ targets }) => targets)].map(({ target }) => target),
  ]
  const channels = [
    ...Object.keys(set.channels),
    ...targets.flatMap((target) => (target.kind === 'channel' ? target.name : [])),
  ]
  const taken = new Set(
    [...instrumentIds(set.instruments), ...channels].map((name) => name.split('.')[0]!.toLowerCase()),
  )
  for (let number = 1; ; number++) {
    const id = number === 1 ? stem : `${stem}${number}`
    if (!taken.has(id.toLowerCase()) && !scriptNames(set, id)) return id
  }
}

/** In quotes, alone or at the start of a channel. A `loopevent` that names none plays the keys. */
function scriptNames({ script }: KnobSet, id: InstrumentId): boolean {
  return new RegExp(`['"\`]${id}['"\`.]`).test(script) || (id === 'keys' && script.includes('loopevent'))
}
