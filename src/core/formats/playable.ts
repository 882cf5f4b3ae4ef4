import { RPN } from '../model/midi/message'
import { findLane } from '../model/pattern/lanes'
import { mapPatterns } from '../model/set/clips'
import { countEvents, type Lane, type Pattern } from '../model/pattern/pattern'
import { isMidiControl, targetKey } from '../model/pattern/target'
import { emptySet, type KnobSet } from '../model/set/set'
import { EMPTY_SLOT, SLOT_COUNT, type SlotData } from '../model/set/slot'
import { BUILT_IN_IDS, type InstrumentId } from '../model/sound/instruments'
import { KIT_BANK } from '../model/sound/sampled'
import { DRUM_CHANNEL } from '../model/transpose'
import { UserError } from '../util/user-error'
import type { LonePattern, OpenedDocument, PatternDocument, PatternPart } from './document'
import { ensembleFor } from './general-midi/ensemble'
import { defaultSync } from './native/slot-json'

/** The set that plays a document from its start. */
export function asPlayableSet(document: OpenedDocument): KnobSet {
  if (document.kind === 'set') return document.set
  if (document.kind === 'tuning')
    throw new UserError('It is a tuning, which has nothing to play. Open it in the Sound tab.')
  const set = { ...emptySet(), name: document.name }
  if (document.kind === 'script') return { ...set, script: document.source }
  const { speed, tempo = set.tempo, signature = set.signature } = document
  const parts = document.song?.parts.length ? document.song.parts : mergedParts(document)
  if (parts.length > SLOT_COUNT)
    throw new UserError(`It has ${parts.length} parts, and a set has ${SLOT_COUNT} slots.`)
  const { seats, instruments, channels } = ensembleFor(parts, set)
  const slots = parts
    .map((part, index) => ({ ...part, ...seats[index] }))
    .map(({ pattern, name, instrument }): SlotData => ({
      ...EMPTY_SLOT,
      name,
      destination: { kind: 'instrument', instrument },
      sync: defaultSync(pattern),
      speed,
      pattern,
      playing: true,
    }))
  return {
    ...set,
    tempo,
    signature,
    instruments,
    channels,
    slots: [...slots, ...set.slots.slice(slots.length)],
  }
}

/** Like `partsOf`. In General MIDI, each MIDI channel of a part chooses its own program. */
export function mergedParts(document: PatternDocument): PatternPart[] {
  const parts = partsOf(document)
  if (!document.song?.isGeneralMidi) return parts
  return parts.map((part) => {
    const bank = part.instrument === 'drums' ? KIT_BANK : 0
    return { ...part, generalMidi: { key: part.instrument, bank, program: 0, isMerged: true } }
  })
}

/** A slot has one instrument, so a pattern with drums and other notes needs two. They are of one length. */
export function partsOf({ pattern, name }: LonePattern): PatternPart[] {
  if (!hasDrums(pattern)) return [{ pattern, name, instrument: instrumentMovedBy(pattern) }]
  const part = (drums: boolean): Pattern => ({
    ...pattern,
    lanes: pattern.lanes.filter((lane) => isOnDrumChannel(lane) === drums),
  })
  const rest = part(false)
  if (countEvents(rest) === 0) return [{ pattern, name, instrument: 'drums' }]
  return [
    { pattern: rest, name, instrument: instrumentMovedBy(rest) },
    { pattern: part(true), name: 'Drums', instrument: 'drums' },
  ]
}

/** A norns pattern's fields are silent. As channels of the same names, they can be printed and exported. */
export function fieldsAsChannels(set: KnobSet): KnobSet {
  const retarget = (pattern: Pattern): Pattern => ({
    ...pattern,
    lanes: pattern.lanes.map((lane) => {
      if (lane.kind !== 'control' || lane.target.kind !== 'field') return lane
      const target = { kind: 'channel', name: lane.target.name } as const
      return findLane(pattern, targetKey(target)) ? lane : { ...lane, target }
    }),
  })
  return {
    ...set,
    slots: set.slots.map((slot) => mapPatterns(slot, retarget)),
  }
}

function isOnDrumChannel(lane: Lane): boolean {
  if (lane.kind === 'notes') return lane.instrument === null && lane.midiChannel === DRUM_CHANNEL
  return lane.kind === 'control' && isMidiControl(lane.target) && lane.target.midiChannel === DRUM_CHANNEL
}

/** In MPE each note has a channel of its own, so channel 10 does not mean drums. */
function hasDrums({ lanes }: Pattern): boolean {
  const suggestsMpe = (lane: Lane): boolean =>
    lane.kind === 'control' &&
    ((lane.target.kind === 'rpn' && lane.target.number === RPN.mpeConfiguration) ||
      (lane.target.kind === 'pressure' && isOnDrumChannel(lane) && lane.values.some((value) => value > 0)))
  return lanes.some((lane) => lane.kind === 'notes' && isOnDrumChannel(lane)) && !lanes.some(suggestsMpe)
}

/** A sweep of `bass.cutoff` is only heard if the notes beside it play on the bass. */
export function instrumentMovedBy({ lanes }: Pattern): InstrumentId {
  const groups = lanes.flatMap((lane) =>
    lane.kind === 'control' && lane.target.kind === 'channel' ? [lane.target.name.split('.')[0]] : [],
  )
  return BUILT_IN_IDS.find((instrument) => groups.includes(instrument)) ?? 'keys'
}
