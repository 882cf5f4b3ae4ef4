import { mapOrKeep, withoutUndefined } from '../../util/objects'
import { excerpt } from '../../util/text'
import { UserError } from '../../util/user-error'
import { instrumentAt, type Destination } from '../destination'
import { counterpartOf, moveEverything, moveGestures } from '../pattern/move-gestures'
import { targetKey } from '../pattern/target'
import {
  builtInFor,
  countAdded,
  findInstrument,
  instrumentIds,
  isBuiltIn,
  MAX_INSTRUMENTS,
  type InstrumentId,
  type Instruments,
  type InstrumentSettings,
} from '../sound/instruments'
import { isMixerWord } from '../sound/parameter-spec'
import { parametersOf } from '../sound/parameters'
import { channelsOf, settingsOf, type Sound } from '../sound/sound'
import { mapPatterns } from './clips'
import type { ChannelValues } from './history'
import {
  freeId,
  hasScriptNotes,
  instrumentOfSlot,
  isPlayedElsewhere,
  isUsedElsewhere,
  onlyTurnsKnobs,
} from './instrument-use'
import { followingLane } from './lane-mappings'
import type { MacroTarget } from './macro'
import type { Mapping } from './mapping'
import type { KnobSet } from './set'
import type { SlotData } from './slot'
import { withSceneValuesMoved } from './scene-edits'

/** A set with other instruments, and the channels that are to be set for them. */
export interface EditedSet {
  readonly set: KnobSet
  readonly channels: ChannelValues
  /** Whose gestures went where, in the slots whose destination or pattern has changed. */
  readonly moved?: readonly [from: InstrumentSettings, to: InstrumentSettings] | undefined
}

export function instrumentWithId({ instruments }: KnobSet, id: string): InstrumentSettings {
  const instrument = findInstrument(instruments, id)
  if (instrument) return instrument
  throw new UserError(
    `The set has no instrument “${excerpt(id)}”. It has ${instrumentIds(instruments).join(', ')}.`,
  )
}

export function addInstrument(set: KnobSet, sound: Sound, id = freeId(set, sound.type)): EditedSet {
  if (instrumentIds(set.instruments).some((other) => other.toLowerCase() === id.toLowerCase()))
    throw new UserError(`The set already has an instrument “${id}”.`)
  const instruments = [...set.instruments, settingsOf(id, sound)]
  const mixer = parametersOf(id, instruments).map(({ name, initial }) => [name, initial])
  return {
    set: { ...set, instruments },
    channels: { ...Object.fromEntries(mixer), ...channelsOf(id, sound.type, sound.values) },
  }
}

export function updateInstrument(set: KnobSet, id: InstrumentId, sound: Sound): EditedSet {
  const { type, name, preset } = instrumentWithId(set, id)
  if (sound.type !== type)
    throw new UserError(`“${id}” is of the type ${type}, and cannot play a sound of the type ${sound.type}.`)
  const settings = withoutUndefined({ ...settingsOf(id, { ...sound, name: sound.name ?? preset }), name })
  return {
    set: withSettings(set, settings),
    channels: sound.values ? channelsOf(id, type, sound.values) : {},
  }
}

export function withSettings(set: KnobSet, settings: InstrumentSettings): KnobSet {
  const index = set.instruments.findIndex(({ id }) => id === settings.id)
  if (index >= 0) return { ...set, instruments: set.instruments.with(index, settings) }
  return settings.name ? { ...set, instruments: [...set.instruments, settings] } : set
}

export function removeInstrument(set: KnobSet, id: InstrumentId): EditedSet {
  const instrument = instrumentWithId(set, id)
  if (isBuiltIn(id)) throw new UserError(`Every set has ${id}, so it cannot be removed.`)
  const heir = builtInFor(instrument)
  const slots = set.slots.map((slot) => {
    const plays = instrumentAt(slot.destination) === id || hasScriptNotes(slot, id)
    if (!plays) return slot
    return {
      ...mapPatterns(slot, (pattern) => moveEverything(pattern, instrument, heir)),
      destination: instrumentAt(slot.destination) === id ? toInstrument(heir) : slot.destination,
    }
  })
  return without({ set: { ...set, slots }, channels: {}, moved: [instrument, heir] }, instrument)
}

export function chooseSound(set: KnobSet, number: number, sound: Sound): EditedSet {
  const own = instrumentOfSlot(set, number)
  const isAlone = own !== undefined && !isUsedElsewhere(set, own.id, number)
  if (isAlone && own.type === sound.type)
    return updateInstrument(set, own.id, { name: '', values: {}, ...withoutUndefined(sound) })
  const added = addInstrument(set, sound)
  const heir = added.set.instruments.at(-1)!
  const sent = sendSlot(added.set, number, heir)
  if (!isAlone || isBuiltIn(own.id)) return { ...sent, channels: { ...added.channels, ...sent.channels } }
  // It takes the old one's place in the mixer, with its name, its fader and its sends.
  const instruments = set.instruments.map((each) =>
    each === own ? withoutUndefined({ ...heir, name: own.name }) : each,
  )
  const strip = parametersOf(own.id, set.instruments).flatMap(({ name, word, initial }) =>
    isMixerWord(word) && (set.channels[name] ?? initial) !== initial
      ? [[`${heir.id}.${word}`, set.channels[name]]]
      : [],
  )
  return {
    ...sent,
    set: { ...withControlsMoved(sent.set, own, heir), instruments },
    channels: { ...added.channels, ...Object.fromEntries(strip), ...sent.channels },
  }
}

/** If nothing else plays the slot's old instrument, the loops and scenes that turn its knobs go along. If nothing uses it, it is removed. */
export function sendSlot(set: KnobSet, number: number, to: InstrumentSettings): EditedSet {
  const from = instrumentOfSlot(set, number)
  if (from?.id === to.id) return { set, channels: {} }
  const wasLast =
    from !== undefined && !isPlayedElsewhere(set, from.id, number) && !onlyTurnsKnobs(set.slots[number - 1]!)
  const slots = set.slots.map((slot, index) => {
    const goes =
      index + 1 === number || (wasLast && instrumentAt(slot.destination) === from.id && onlyTurnsKnobs(slot))
    const moved =
      from && (goes || wasLast) ? mapPatterns(slot, (pattern) => moveGestures(pattern, from, to)) : slot
    return goes ? { ...moved, destination: toInstrument(to) } : moved
  })
  const mappings = mapOrKeep(set.mappings, (mapping) => {
    const { target } = mapping
    if (!from || target.kind !== 'lane') return mapping
    const follows = target.slot === null ? wasLast : slots[target.slot - 1] !== set.slots[target.slot - 1]
    return follows ? followingLane(mapping, (name) => counterpartOf(name, from, to)?.name) : mapping
  })
  const sent: EditedSet = {
    set: { ...(wasLast ? withSceneValuesMoved(set, from, to) : set), slots, mappings },
    channels: {},
    moved: from && [from, to],
  }
  const isLeft =
    from &&
    !isBuiltIn(from.id) &&
    !isUsedElsewhere(set, from.id, number) &&
    slots.every((slot) => instrumentAt(slot.destination) !== from.id)
  return isLeft ? without(sent, from) : sent
}

/** What goes from one of these destinations to the other takes its gestures along, if they are different instruments. */
export function instrumentsBetween(
  set: KnobSet,
  old: Destination,
  destination: Destination,
): EditedSet['moved'] {
  const to = destination.kind === 'instrument' && instrumentWithId(set, destination.instrument)
  const from = findInstrument(set.instruments, instrumentAt(old))
  return from && to && from.id !== to.id ? [from, to] : undefined
}

/** Throws if there are too many. */
export function checkCount(instruments: Instruments): void {
  if (countAdded(instruments) > MAX_INSTRUMENTS)
    throw new UserError(
      `A set holds at most ${MAX_INSTRUMENTS} instruments beside the built-in ones. Remove one, or share one.`,
    )
}

function toInstrument({ id }: InstrumentSettings): SlotData['destination'] {
  return { kind: 'instrument', instrument: id }
}

function without({ set, channels, moved }: EditedSet, instrument: InstrumentSettings): EditedSet {
  const { id } = instrument
  const cleared = parametersOf(id, set.instruments).map(({ name }) => [name, undefined])
  return {
    set: {
      ...withSceneValuesMoved(set, instrument),
      instruments: set.instruments.filter((other) => other.id !== id),
    },
    channels: { ...channels, ...Object.fromEntries(cleared) },
    moved,
  }
}

/** The pinned knobs, the macros' targets and the mappings of one instrument go to another. */
function withControlsMoved(set: KnobSet, from: InstrumentSettings, to: InstrumentSettings): KnobSet {
  const knobs = mapOrKeep(set.knobs, (knob, index) => {
    const name = knob.kind === 'channel' && counterpartOf(knob.name, from, to)?.name
    return name && !set.followingKnobs.includes(index + 1) ? { ...knob, name } : knob
  })
  const mappings = mapOrKeep(set.mappings, (mapping): Mapping => {
    const { target, range } = mapping
    const moved = target.kind === 'channel' && counterpartOf(target.name, from, to)
    if (!moved) return mapping
    return {
      ...mapping,
      target: { ...target, name: moved.name },
      range: range && { min: moved.convert(range.min), max: moved.convert(range.max) },
    }
  })
  const macros = mapOrKeep(set.macros, (macro) => {
    const targets = mapOrKeep(macro.targets, (each): MacroTarget => {
      const moved = each.target.kind === 'channel' && counterpartOf(each.target.name, from, to)
      if (!moved) return each
      const target = { kind: 'channel', name: moved.name } as const
      return { ...each, target, from: moved.convert(each.from), to: moved.convert(each.to) }
    })
    // Two may have become one, such as a cutoff and a brightness.
    const distinct = [...new Map(targets.map((each) => [targetKey(each.target), each])).values()]
    return targets === macro.targets ? macro : { ...macro, targets: distinct }
  })
  return { ...set, macros, knobs, mappings }
}
