import { z } from 'zod'
import { channelNameSchema, midiChannelSchema } from '../pattern/target'
import { portNameSchema, slotNumberSchema } from './slot'

export const mappingSourceSchema = z.object({
  /** Null listens to every input. */
  port: portNameSchema.nullable(),
  midiChannel: midiChannelSchema.nullable(),
  kind: z.enum(['note', 'cc', 'cc14', 'nrpn', 'rpn', 'bend', 'pressure', 'polyPressure', 'program']),
  number: z.int().min(0).max(16383),
  encoding: z.enum(['absolute', 'offset', 'twosComplement', 'signBit']),
})
export type MappingSource = z.infer<typeof mappingSourceSchema>

export const SLOT_ACTIONS = [
  'cycle',
  'footswitch',
  'record',
  'overdub',
  'toggle',
  'play',
  'stop',
  'clear',
  'capture',
  'mute',
  'solo',
  'select',
  'reverse',
  'double',
  'halve',
  'speed',
] as const
export const GLOBAL_ACTIONS = [
  'togglePlay',
  'play',
  'stop',
  'tap',
  'tempo',
  'metronome',
  'undo',
  'redo',
  'panic',
  'nextSlot',
  'previousSlot',
  'recordPerformance',
] as const

export const mappingTargetSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('channel'), name: channelNameSchema }),
  // A null slot is whichever is selected.
  z.object({ kind: z.literal('slot'), action: z.enum(SLOT_ACTIONS), slot: slotNumberSchema.nullable() }),
  z.object({ kind: z.literal('global'), action: z.enum(GLOBAL_ACTIONS) }),
  z.object({ kind: z.literal('scene'), scene: z.int().min(1).max(64) }),
  z.object({ kind: z.enum(['scriptKey', 'scriptEncoder']), number: z.int().min(1).max(3) }),
])
export type MappingTarget = z.infer<typeof mappingTargetSchema>

export const mappingSchema = z.object({
  source: mappingSourceSchema,
  target: mappingTargetSchema,
  /** The target's values at the ends of the knob's travel; null for the whole range. */
  range: z.object({ min: z.number(), max: z.number() }).nullable(),
  invert: z.boolean(),
  /** 0 is even; above 0 starts slowly, below 0 quickly. */
  curve: z.number().min(-8).max(8),
  takeover: z.enum(['jump', 'pickUp', 'scale']),
  /** The output that is sent the value, for LED rings and motor faders. */
  feedbackPort: portNameSchema.nullable(),
})
export type Mapping = z.infer<typeof mappingSchema>

export const DEFAULT_MAPPING_OPTIONS: Omit<Mapping, 'source' | 'target'> = {
  range: null,
  invert: false,
  curve: 0,
  takeover: 'jump',
  feedbackPort: null,
}
