// Who in a set uses which instrument.
import { instrumentAt } from '../destination'
import type { Lane } from '../pattern/pattern'
import { instrumentIds, type InstrumentId } from '../sound/instruments'
import type { KnobSet } from './set'
import type { SlotData } from './slot'

/** Such a slot, as Keep turning makes, shapes what others play. */
export function onlyTurnsKnobs({ pattern }: SlotData): boolean {
  const turnsKnob = (lane: Lane): boolean => lane.kind === 'control' && lane.target.kind === 'channel'
  return pattern !== null && pattern.lanes.length > 0 && pattern.lanes.every(turnsKnob)
}

/** Whether anything but that slot's own playing makes notes on it. */
export function isPlayedElsewhere(set: KnobSet, id: InstrumentId, number: number): boolean {
  const hasScriptNotes = ({ pattern }: SlotData): boolean =>
    pattern?.lanes.some((lane) => lane.kind === 'notes' && lane.instrument === id) ?? false
  const plays = (other: SlotData, index: number): boolean =>
    index + 1 !== number &&
    instrumentAt(other.destination) === id &&
    other.pattern !== null &&
    !onlyTurnsKnobs(other)
  return scriptNames(set, id) || set.slots.some(hasScriptNotes) || set.slots.some(plays)
}

/** An empty slot that is set to it counts too. */
export function isUsedElsewhere(set: KnobSet, id: InstrumentId, number: number): boolean {
  const waits = (other: SlotData, index: number): boolean =>
    index + 1 !== number && instrumentAt(other.destination) === id && other.pattern === null
  return set.slots.some(waits) || isPlayedElsewhere(set, id, number)
}

/** Such as `bass2`. It begins none of the set's channels, so a script's own are not taken for parameters. */
export function freeId(set: KnobSet, stem: string): InstrumentId {
  const lanes = set.slots.flatMap(({ pattern }) => pattern?.lanes ?? [])
  const targets = [
    ...lanes.flatMap((lane) => (lane.kind === 'control' ? lane.target : [])),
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
