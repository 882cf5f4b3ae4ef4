import { z } from 'zod'
import { DIRECTIONS } from '../pattern/motion'
import { MAX_LOOP_LENGTH, type Pattern } from '../pattern/pattern'
import { midiChannelSchema } from '../pattern/target'
import { destinationSchema } from '../destination'
import { nameSchema, portNameSchema } from '../names'
import { MAX_TRANSPOSE } from '../transpose'

export const SLOT_COUNT = 16
export const CLIP_COUNT = 16
export const MIN_SPEED = 1 / 8
export const MAX_SPEED = 8

/** Slots are numbered from 1 everywhere: in commands, files, scripts and the window. */
export const slotNumberSchema = z.int().min(1).max(SLOT_COUNT)
/** So are the clips of a slot. */
export const clipNumberSchema = z.int().min(1).max(CLIP_COUNT)

const quantiseSchema = z.object({
  /** In beats; 0 is off. */
  grid: z.number().min(0).max(16).default(0),
  strength: z.number().min(0).max(1).default(1),
  /** 0 is straight; 1 puts every second step three quarters of the way through its pair. */
  swing: z.number().min(0).max(1).default(0),
})
export type Quantise = z.infer<typeof quantiseSchema>

/** What a slot listens to. Null is any. */
const inputSchema = z.object({
  port: portNameSchema.nullable().default(null),
  midiChannel: midiChannelSchema.nullable().default(null),
})
export type SlotInput = z.infer<typeof inputSchema>

export const slotSettingsSchema = z.object({
  name: nameSchema.default(''),
  clipName: nameSchema.default(''),
  input: inputSchema.default({ port: null, midiChannel: null }),
  destination: destinationSchema.default({ kind: 'instrument', instrument: 'keys' }),
  muted: z.boolean().default(false),
  solo: z.boolean().default(false),
  /** 0 for a free slot, else the beats to which its start and length are rounded. */
  sync: z.number().min(0).max(1024).default(0),
  /** Free was chosen, so a take by hand is not synced to the beat of other loops. */
  staysFree: z.boolean().default(false),
  /** The beats after which a synced take closes by itself; 0 to close it by hand. */
  fixedLength: z.number().min(0).max(4096).default(0),
  /** Whether a synced loop that is started by hand comes in where it would be had it played all along. */
  launch: z.enum(['inPhase', 'fromTop']).default('inPhase'),
  /** What a loop that is stopped by hand waits for. */
  stopAt: z.enum(['now', 'bar', 'loopEnd']).default('now'),
  /** An overdubbed control returns to the old curve when the hand rests, or with `latch` when the overdub ends. */
  overdubMode: z.enum(['touch', 'latch']).default('touch'),
  speed: z.number().min(MIN_SPEED).max(MAX_SPEED).default(1),
  direction: z.enum(DIRECTIONS).default('forward'),
  /** In semitones. Drums are left alone. */
  transpose: z.int().min(-MAX_TRANSPOSE).max(MAX_TRANSPOSE).default(0),
  /** Keys played through the slot set its transpose and make no sound, unless it is recording. */
  keysTranspose: z.boolean().default(false),
  quantise: quantiseSchema.prefault({}),
  /** Bends the end of each curve to meet its start. */
  closeSeam: z.boolean().default(false),
  /** Takes include the script's notes and slides. */
  recordScript: z.boolean().default(false),
})
export type SlotSettings = z.infer<typeof slotSettingsSchema>

/** What the engine keeps about a loop, beside its settings, so that it sounds the same when the set is opened. */
export const slotStateSchema = z.object({
  /** The travel at which it comes in with Play, or would if it were not stopped: how it lies against the other loops. */
  entry: z.number().min(-1e12).max(1e12).default(0),
  /** Of the loops on one control, the highest rank has it; among equals, the highest slot. */
  rank: z.int().min(0).max(SLOT_COUNT).default(0),
  /** A free loop's quantising step in seconds, or 0 while that still follows from the set's tempo. */
  freeGrid: z.number().min(0).max(MAX_LOOP_LENGTH).default(0),
  /** Tells the pattern from any that the slot held when a scene was stored. */
  serial: z.int().min(0).default(0),
  /** The present clip: the one that plays, or would. It may be empty. */
  clip: clipNumberSchema.default(1),
})

/** What each clip has for itself. All else in a slot holds for all its clips. */
export const CLIP_FIELDS = [
  'clipName',
  'pattern',
  'speed',
  'direction',
  'transpose',
  'quantise',
  'closeSeam',
  'entry',
  'freeGrid',
  'serial',
] as const
export type ClipData = Pick<SlotData, (typeof CLIP_FIELDS)[number]>

/** Its `CLIP_FIELDS` are those of the present clip. */
export interface SlotData extends SlotSettings, z.infer<typeof slotStateSchema> {
  /** In beats exactly when `sync` is above 0. While recording, it is the take so far. */
  readonly pattern: Pattern | null
  /** It plays whenever the transport runs. */
  readonly playing: boolean
  /** By their numbers. None is empty, and the present clip is not among them. */
  readonly otherClips: Readonly<Record<number, ClipData>>
}

export const EMPTY_SLOT: SlotData = {
  ...slotSettingsSchema.parse({}),
  ...slotStateSchema.parse({}),
  pattern: null,
  playing: false,
  otherClips: {},
}

/** Neither muted, nor silenced by another's solo. */
export function isAudible({ muted, solo }: SlotSettings, all: readonly SlotSettings[]): boolean {
  return !muted && (solo || !all.some((slot) => slot.solo))
}

/** Whether a hand starts it where it would be had it played all along. A free loop or a one-shot has no such place. */
export function keepsPhase(slot: SlotData, { pattern, direction }: ClipData = slot): boolean {
  return slot.launch === 'inPhase' && pattern?.unit === 'beats' && direction !== 'oneShot'
}

export function slotLabel(slot: SlotSettings, number: number): string {
  return slot.name || `Slot ${number}`
}
