import { z } from 'zod'
import { DIRECTIONS } from '../pattern/motion'
import type { Pattern } from '../pattern/pattern'
import { destinationSchema } from '../destination'
import { nameSchema } from '../names'

export const SLOT_COUNT = 16
export const MIN_SPEED = 1 / 8
export const MAX_SPEED = 8

/** Slots are numbered from 1 everywhere: in commands, files, scripts and the window. */
export const slotNumberSchema = z.int().min(1).max(SLOT_COUNT)

const quantiseSchema = z.object({
  /** In beats; 0 is off. */
  grid: z.number().min(0).max(16),
  strength: z.number().min(0).max(1),
  /** 0 is straight; 1 puts every second step three quarters of the way through its pair. */
  swing: z.number().min(0).max(1),
})
export type Quantise = z.infer<typeof quantiseSchema>

export const slotSettingsSchema = z.object({
  name: nameSchema,
  destination: destinationSchema,
  muted: z.boolean(),
  solo: z.boolean(),
  /** 0 for a free slot, else the beats to which its start and length are rounded. */
  sync: z.number().min(0).max(1024),
  /** The beats after which a synced take closes by itself; 0 to close it by hand. */
  fixedLength: z.number().min(0).max(4096),
  speed: z.number().min(MIN_SPEED).max(MAX_SPEED),
  direction: z.enum(DIRECTIONS),
  quantise: quantiseSchema,
  /** Bends the end of each curve to meet its start. */
  closeSeam: z.boolean(),
  /** Takes include the script's notes and slides. */
  recordScript: z.boolean(),
})
export type SlotSettings = z.infer<typeof slotSettingsSchema>

export interface SlotData extends SlotSettings {
  /** In beats exactly when `sync` is above 0. While recording, it is the take so far. */
  readonly pattern: Pattern | null
  /** It plays whenever the transport runs. */
  readonly playing: boolean
}

export const EMPTY_SLOT: SlotData = {
  name: '',
  destination: { kind: 'instrument', instrument: 'keys' },
  muted: false,
  solo: false,
  sync: 0,
  fixedLength: 0,
  speed: 1,
  direction: 'forward',
  quantise: { grid: 0, strength: 1, swing: 0 },
  closeSeam: false,
  recordScript: false,
  pattern: null,
  playing: false,
}

export function slotLabel(slot: SlotSettings, number: number): string {
  return slot.name || `Slot ${number}`
}
