import type { Destination } from '../destination'
import { targetKey, type ControlTarget } from '../pattern/target'
import { INSTRUMENT_TYPES } from '../sound/instrument-types'
import { findInstrument, type Instruments } from '../sound/instruments'
import { emptySet, type KnobSet } from './set'

/** General MIDI's brightness, resonance, chorus, reverb, attack, release, pan and volume. */
const PORT_KNOBS = [74, 71, 93, 91, 73, 72, 10, 7]

/** What the eight knobs turn for a slot with that destination. */
export function knobsFor(to: Destination, instruments: Instruments): ControlTarget[] {
  if (to.kind === 'port')
    return PORT_KNOBS.map((number) => ({ kind: 'cc', midiChannel: to.midiChannel ?? 1, number }))
  const { type } = findInstrument(instruments, to.instrument) ?? { type: 'keys' }
  const names = INSTRUMENT_TYPES[type].knobs.map((word) => `${to.instrument}.${word}`)
  return [...names, 'master.level'].map((name) => ({ kind: 'channel', name }))
}

/** The set's knobs, once those that are not pinned have followed the selected slot. The same list if none changes. */
export function followedKnobs({
  knobs,
  followingKnobs,
  slots,
  selectedSlot,
  instruments,
}: KnobSet): KnobSet['knobs'] {
  if (followingKnobs.length === 0) return knobs
  const wanted = knobsFor(slots[selectedSlot - 1]!.destination, instruments)
  const followed = knobs.map((knob, index) => (followingKnobs.includes(index + 1) ? wanted[index]! : knob))
  return followed.every((knob, index) => targetKey(knob) === targetKey(knobs[index]!)) ? knobs : followed
}

/** Giving a knob a target pins it. These are the knobs that still follow after the set's have become `knobs`. */
export function stillFollowing(set: KnobSet, knobs: KnobSet['knobs']): number[] {
  return set.followingKnobs.filter(
    (number) => targetKey(knobs[number - 1]!) === targetKey(set.knobs[number - 1]!),
  )
}

/** What New Set opens. `emptySet` has the defaults of a file, in which none of this is on. */
export function freshSet(): KnobSet {
  const empty = emptySet()
  const set = {
    ...empty,
    followingKnobs: empty.knobs.map((_, index) => index + 1),
    midi: { ...empty.midi, autoAssign: true },
  }
  return { ...set, knobs: followedKnobs(set) }
}
