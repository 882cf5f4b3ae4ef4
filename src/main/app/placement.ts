import type { LonePattern, PatternDocument, PatternPart } from '../../core/formats/document'
import { ensembleFor } from '../../core/formats/general-midi/ensemble'
import { instrumentMovedBy, mergedParts, partsOf } from '../../core/formats/playable'
import { controlName } from '../../core/midi/mapping/labels'
import type { PatternsImport, PlacedPattern } from '../../core/model/contract/imports'
import { laneKey } from '../../core/model/pattern/pattern'
import { curveOn, peakOf, soleCurve } from '../../core/model/pattern/sole-curve'
import { parameterOf, targetKey, type ControlTarget } from '../../core/model/pattern/target'
import { hasOtherClips, patternsOf } from '../../core/model/set/clips'
import { slotAsShown, type KnobSet } from '../../core/model/set/set'
import { isUsedElsewhere } from '../../core/model/set/instrument-use'
import { withTriggersFound } from '../../core/model/set/trigger-slots'
import { instrumentAt, type Destination } from '../../core/model/destination'
import { moveGestures } from '../../core/model/pattern/move-gestures'
import { BUILT_IN_ONLY, findInstrument, isBuiltIn, isKit } from '../../core/model/sound/instruments'
import { LIMITS } from '../../core/util/limits'
import { UserError } from '../../core/util/user-error'

// Decides which slots get what comes from a file or the library, and what they play on.

/** With the program that it is still to be given an instrument for. */
type PlacedPart = PlacedPattern & Pick<PatternPart, 'generalMidi'>

/** Where a pattern goes when no slot was named: the selected one, unless it is in use and another is not. */
export function usualSlot({ selectedSlot }: KnobSet, free: readonly number[]): number {
  return free.includes(selectedSlot) ? selectedSlot : (free[0] ?? selectedSlot)
}

/** The slot that was asked for, then the free ones after it, going round. */
export function placesFrom(slot: number, free: readonly number[]): number[] {
  return [slot, ...free.filter((other) => other > slot), ...free.filter((other) => other < slot)]
}

/**
 * The slot gets the instrument that suits the pattern. One that is in use changes only for notes that need it: drums,
 * or notes beside that instrument's knobs. Beside an empty one, drums get a slot of their own if one is free.
 * An instrument that the player has added stays, and the pattern's gestures turn that.
 */
export function placeWhole(set: KnobSet, given: PatternDocument, places: readonly number[]): PlacedPart[] {
  const document = soleCurve(given.pattern)
    ? { ...given, pattern: withTriggersFound(set, given.pattern, places[0]) }
    : given
  const { pattern, name, speed, song } = document
  const slot = slotAsShown(set, places[0]!)
  const { pattern: old, destination } = slot
  const parts =
    !old && song?.parts.length === 1 ? [{ ...song.parts[0]!, name }] : (old ? partsOf : mergedParts)(document)
  const keepsInstrument =
    hasOtherClips(slot) || (old && (parts.length > 1 || !pattern.lanes.some(({ kind }) => kind === 'notes')))
  if (keepsInstrument || destination.kind !== 'instrument' || parts.length > places.length)
    return [onAddedInstrument(set, { slot: places[0]!, pattern, name, speed })]
  // 'keys' is the fallback when the pattern suggests no instrument, so it does not replace the slot's destination.
  return placeParts(set, parts, places).map((placed, index) =>
    onAddedInstrument(set, {
      ...placed,
      speed,
      ...(parts[index]!.instrument === 'keys' && { destination: undefined }),
    }),
  )
}

/** Only drums for an instrument that is no kit, or the other way round, take a slot away from its own. */
function onAddedInstrument({ slots, instruments }: KnobSet, placed: PlacedPart): PlacedPart {
  const own = findInstrument(instruments, instrumentAt(slots[placed.slot - 1]!.destination))
  const suggested = placed.destination && instrumentAt(placed.destination)
  if (!own || isBuiltIn(own.id) || (suggested && (suggested === 'drums') !== isKit(own))) return placed
  const from = findInstrument(BUILT_IN_ONLY, instrumentMovedBy(placed.pattern))!
  return {
    ...placed,
    destination: undefined,
    generalMidi: undefined,
    pattern: moveGestures(placed.pattern, from, own),
  }
}

/** A slot that plays to hardware, or has other clips, keeps its sound. Several parts must fit together, so none is transposed or reversed. */
export function placeParts(
  set: KnobSet,
  parts: readonly PatternPart[],
  places: readonly number[],
): PlacedPart[] {
  if (parts.length > places.length)
    throw new UserError(`${parts.length} parts need as many slots, and there is room for ${places.length}.`)
  return parts.map(({ pattern, name, instrument, generalMidi }, index) => {
    const slot = places[index]!
    const shown = slotAsShown(set, slot)
    const keepsSound = shown.destination.kind === 'port' || hasOtherClips(shown)
    return {
      slot,
      pattern,
      name,
      speed: 1,
      destination: keepsSound ? undefined : { kind: 'instrument', instrument },
      ...(generalMidi && !keepsSound && { generalMidi }),
      ...(parts.length > 1 && { playback: { direction: 'forward', transpose: 0 } }),
    }
  })
}

/** Gives the parts of a General MIDI song their instruments. */
export function withEnsemble(
  set: KnobSet,
  placed: readonly PlacedPart[],
): Pick<PatternsImport, 'patterns' | 'instruments' | 'channels'> {
  // Cleared slots keep their instruments. Those of the General MIDI bank make way, or a few songs would fill the set.
  const leftovers = placed.flatMap(({ slot, generalMidi }) => {
    const { pattern, destination } = set.slots[slot - 1]!
    const own = findInstrument(set.instruments, instrumentAt(destination))
    const isLeft = own?.type === 'soundFont' && own.file === undefined && !pattern
    return generalMidi && isLeft && !isUsedElsewhere(set, own.id, slot) ? own : []
  })
  const kept = set.instruments.filter((instrument) => !leftovers.some((left) => left === instrument))
  const { seats, instruments, channels } = ensembleFor(placed, { ...set, instruments: kept })
  const patterns = placed.map((part, index): PlacedPattern => {
    const seat = seats[index]
    if (!seat) return part
    return {
      ...part,
      pattern: seat.pattern,
      destination: { kind: 'instrument', instrument: seat.instrument },
    }
  })
  return { patterns, instruments, channels }
}

/** A set with nothing in it yet takes the tempo and the time signature that a MIDI file states. */
export function songFields(
  set: KnobSet,
  { song, tempo, signature }: PatternDocument,
): PatternsImport['fields'] {
  if (!song || set.script.trim() !== '' || set.slots.flatMap(patternsOf).length > 0) return undefined
  const fields = {
    ...(song.statesTempo && tempo !== undefined && { tempo }),
    ...(signature && { signature }),
  }
  return Object.keys(fields).length > 0 ? fields : undefined
}

/** A gesture on a knob is a loop of its own. It takes the place of the one that was put on that knob before. */
export function placeOnKnob(
  set: KnobSet,
  gesture: LonePattern,
  target: ControlTarget,
  free: readonly number[],
  present: number | undefined,
): PlacedPattern {
  const { instruments } = set
  const suffix = ` → ${controlName(target, instruments)}`.slice(0, LIMITS.nameLength / 2)
  const earlier = set.slots.findIndex(
    ({ name, pattern }) => name.endsWith(suffix) && pattern?.lanes.map(laneKey).join() === targetKey(target),
  )
  // The selected slot comes last: the hands play through it, and may be about to record.
  const slot = earlier + 1 || (free.find((other) => other !== set.selectedSlot) ?? free[0])
  if (!slot) throw new UserError('All 16 slots are in use. Clear one, or put the gesture on a lane.')
  const instrument = findInstrument(instruments, parameterOf(target, instruments)?.group)?.id
  const hands = set.slots[set.selectedSlot - 1]!.destination
  const destination: Destination = instrument ? { kind: 'instrument', instrument } : hands
  return {
    slot,
    pattern: withTriggersFound(
      set,
      curveOn(
        gesture.pattern,
        target,
        instruments,
        peakOf(set.slots[slot - 1]!.pattern, target, instruments) ?? present,
      ),
    ),
    name: gesture.name.slice(0, LIMITS.nameLength - suffix.length) + suffix,
    speed: gesture.speed,
    destination,
  }
}
