import { z } from 'zod'
import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import { countEvents, laneKeySchema } from '../pattern/pattern'
import { channelNameSchema, controlTargetSchema, midiControlSchema } from '../pattern/target'
import type { Performance } from '../events/performance'
import { BUILT_IN_IDS, instrumentIdSchema, instrumentsSchema, MAX_INSTRUMENTS } from '../sound/instruments'
import { MAX_PARAMS, scriptParamSchema } from '../sound/script-params'
import { tuningSchema } from '../sound/tuning'
import type { Json } from '../../util/objects'
import { LIMITS } from '../../util/limits'
import { patternsOf, withPresentClip } from './clips'
import { distinct, macrosSchema } from './macro'
import { mappingSchema, MAX_MAPPINGS } from './mapping'
import { midiSettingsSchema } from './midi-settings'
import { MAX_SCENES, morphSchema, sceneSchema, sceneSettingsSchema } from './scene'
import { MAX_PARTS, songPartSchema } from './song'
import { clipNumberSchema, EMPTY_SLOT, SLOT_COUNT, slotNumberSchema, type SlotData } from './slot'
import { nameSchema } from '../names'

const DEFAULT_KNOBS = [
  'bass.cutoff',
  'bass.resonance',
  'bass.delay',
  'keys.reverb',
  'bass.drive',
  'bass.decay',
  'keys.brightness',
  'master.level',
]

/** Ten on each MIDI channel of each instrument. */
const MAX_CONTROLLERS = 10 * 16 * (BUILT_IN_IDS.length + MAX_INSTRUMENTS)

const controllerSchema = z.object({
  instrument: instrumentIdSchema,
  target: midiControlSchema.refine(({ port }) => port === undefined, {
    path: ['port'],
    error: 'a built-in instrument has no port, so remove it',
  }),
  value: z.int().min(0).max(127),
})
export type Controller = z.infer<typeof controllerSchema>

export const tempoSchema = z.number().min(MIN_TEMPO).max(MAX_TEMPO)
export const signatureSchema = z.object({
  beats: z.int().min(1).max(32).default(4),
  unit: z.literal([1, 2, 4, 8, 16, 32]).default(4),
})
export type Signature = z.infer<typeof signatureSchema>

const turningSchema = z.object({
  /** A movement loops only if it comes back. Otherwise any but a nudge does. */
  needsReturn: z.boolean().default(true),
  /** What a movement is fitted to while there is a beat. */
  length: z.enum(['bars', 'beats']).default('bars'),
})
export type Turning = z.infer<typeof turningSchema>

/** The fields of a set that are plain JSON. */
export const setFieldsSchema = z.object({
  name: nameSchema.default('Untitled'),
  /** Seeds everything random, so that a set always renders the same. */
  seed: z.int().min(0).max(0xffffffff).default(1),
  tempo: tempoSchema.default(120),
  signature: signatureSchema.prefault({}),
  metronome: z.boolean().default(false),
  /** Movements of a knob loop by themselves. */
  keepTurning: z.boolean().default(false),
  turning: turningSchema.prefault({}),
  countInBars: z.int().min(0).max(8).default(0),
  selectedSlot: slotNumberSchema.default(1),
  /** The clip of that slot that is shown and edited. Null follows its present one. */
  selectedClip: clipNumberSchema.nullable().default(null),
  instruments: instrumentsSchema.default([]),
  scenes: z.array(sceneSchema).max(MAX_SCENES).default([]),
  morph: morphSchema.nullable().default(null),
  song: z.array(songPartSchema).max(MAX_PARTS).default([]),
  /** Play plays the song. */
  followsSong: z.boolean().default(false),
  /** What scenes have changed, as it was before. The song puts it back, so that it always starts from the same sound. */
  songStart: sceneSettingsSchema
    .extend({ controllers: z.array(controllerSchema).max(MAX_CONTROLLERS).optional() })
    .default({}),
  /** By `targetKey`, the other end of each value that only one of the morph's scenes holds. */
  morphRests: z.record(laneKeySchema, z.number()).default({}),
  macros: macrosSchema.default([]),
  /** What the on-screen knobs turn. */
  knobs: z
    .array(controlTargetSchema)
    .length(DEFAULT_KNOBS.length)
    .default(() => DEFAULT_KNOBS.map((name) => ({ kind: 'channel' as const, name }))),
  /** The numbers of the knobs that turn whatever the selected slot plays. The others are pinned. */
  followingKnobs: z.array(z.int().min(1).max(DEFAULT_KNOBS.length)).max(DEFAULT_KNOBS.length).default([]),
  /** Where each parameter was left, by a hand, a loop or the script, and where a hand left any other channel. */
  channels: z.record(channelNameSchema, z.number()).default({}),
  /** The same for the MIDI controls that the instruments answer to, in the order they were sent. */
  controllers: z.array(controllerSchema).max(MAX_CONTROLLERS).default([]),
  /** The same for the MIDI controls that have had a layer, by where they arrive. Hardware cannot be asked. */
  layerCentres: z.record(laneKeySchema, z.int().min(0).max(16383)).default({}),
  /** How the keys of the instruments are tuned; null is equal temperament. */
  tuning: tuningSchema.nullable().default(null),
  mappings: z.array(mappingSchema).max(MAX_MAPPINGS).default([]),
  midi: midiSettingsSchema.prefault({}),
  script: z.string().max(LIMITS.scriptBytes).default(''),
  params: z
    .array(scriptParamSchema)
    .max(MAX_PARAMS)
    .superRefine(distinct(({ id }) => id, 'id', 'another param has this id'))
    .default([]),
})
export type SetFields = z.infer<typeof setFieldsSchema>

/** The document. Immutable, like the patterns in it. */
export interface KnobSet extends Readonly<SetFields> {
  /** Always `SLOT_COUNT` of them; slot 1 is at index 0. */
  readonly slots: readonly SlotData[]
  /** What the script keeps with `tab.save`. */
  readonly storage: Readonly<Record<string, Json>>
  readonly performances: readonly Performance[]
}

export function emptySet(): KnobSet {
  return {
    ...setFieldsSchema.parse({}),
    slots: Array.from({ length: SLOT_COUNT }, () => EMPTY_SLOT),
    storage: {},
    performances: [],
  }
}

/** A beat is always a quarter note, so a bar of 6/8 has three. */
export function beatsPerBar({ beats, unit }: Signature): number {
  return (beats * 4) / unit
}

/** A slot as it would be with that clip as its present one. Any other than the present clip is stopped. */
export function slotAtClip(set: KnobSet, number: number, clip: number | undefined): SlotData {
  const slot = set.slots[number - 1]!
  if (!clip || clip === slot.clip) return slot
  return { ...withPresentClip(slot, clip, beatsPerBar(set.signature)), playing: false }
}

/** The clip that is meant where only a slot is named: the selected clip in the selected slot, and elsewhere the present one. */
export function clipMeant(set: KnobSet, slot = set.selectedSlot): number {
  return (slot === set.selectedSlot ? set.selectedClip : null) ?? set.slots[slot - 1]!.clip
}

/** A slot with the clip that is meant there as its present one. */
export function slotAsShown(set: KnobSet, slot: number): SlotData {
  return slotAtClip(set, slot, clipMeant(set, slot))
}

export function countSetEvents(set: KnobSet): number {
  const inSlots = set.slots.flatMap(patternsOf).reduce((sum, pattern) => sum + countEvents(pattern), 0)
  return set.performances.reduce((sum, performance) => sum + performance.times.length, inSlots)
}
