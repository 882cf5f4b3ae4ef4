import { z } from 'zod'
import { MAX_OSC_CONTROLS, oscAddressSchema } from '../osc'
import { laneKeySchema } from '../pattern/pattern'
import { channelNameSchema, midiChannelSchema, midiControlSchema } from '../pattern/target'
import { mappableIds } from './action-table'
import { lightSchema } from './light'
import { sceneNumberSchema } from './scene'
import { clipNumberSchema, slotNumberSchema } from './slot'
import { portNameSchema } from '../names'

export const MAX_MAPPINGS = 4096
export const TOO_MANY_MAPPINGS = `A set holds at most ${MAX_MAPPINGS} mappings. Remove one first.`
export const MAX_CURVE = 8
export const MAX_SHIFT = 4
export const SOURCE_KINDS = [
  'note',
  'cc',
  'nrpn',
  'rpn',
  'bend',
  'pressure',
  'polyPressure',
  'program',
  /** Start, Continue or Stop. The number is the status byte. */
  'realTime',
  /** MIDI Machine Control. The number is the command. */
  'mmc',
  /** One argument of the messages to an `address`. The number is its place, from 0. */
  'osc',
] as const

/** How a control's messages are read. */
export const ENCODINGS = [
  /** A knob or fader; a button that is down from 64 up. */
  'absolute',
  // 14 bits in two messages: CC n with CC n + 32, or a parameter's CC 6 with its CC 38.
  'highByteFirst',
  'lowByteFirst',
  // Endless encoders, which send −1 as 63, 15, 127 and 65.
  'offset',
  'offset16',
  'twosComplement',
  'signBit',
  /** A switch that sends one message for each press, and none when it is let go. */
  'latching',
] as const

const mappingSourceSchema = z
  .object({
    /** Null listens to every input. */
    port: portNameSchema.nullable().default(null),
    midiChannel: midiChannelSchema.nullable().default(null),
    kind: z.enum(SOURCE_KINDS),
    /** Unused for bend and pressure. A program is a button for an action; for a value, every program counts. */
    number: z.int().min(0).max(16383).default(0),
    encoding: z.enum(ENCODINGS).default('absolute'),
    /** The value at the end of the sweep, for a control with two bytes that does not count to 16,383, or OSC that passes 1. */
    max: z.int().min(1).max(16383).optional(),
    address: oscAddressSchema.optional(),
  })
  .refine(({ kind, address }) => (kind === 'osc') === (address !== undefined), {
    path: ['address'],
    error: 'a source of the kind "osc" needs one, and no other has one',
  })
  .refine(({ kind, number }) => kind !== 'osc' || number < MAX_OSC_CONTROLS, {
    path: ['number'],
    error: `must be below ${MAX_OSC_CONTROLS} for "osc"`,
  })
export type MappingSource = z.infer<typeof mappingSourceSchema>

export const SLOT_ACTIONS = mappableIds('slot')
export const LANE_ACTIONS = mappableIds('lane')
export const GLOBAL_ACTIONS = mappableIds('global')

/** What a controller's strip can turn on a slot's instrument. The tone is what the first of the eight knobs turns. */
export const STRIP_CONTROLS = ['level', 'pan', 'tone', 'delay', 'reverb'] as const

/** What the pad of a clip or a scene can do instead of launching it. */
export const CLIP_ACTIONS = ['fill', 'delete'] as const
export const SCENE_ACTIONS = ['store', 'delete'] as const

/** What a page button moves through. Scenes move with the clips. */
export const PAGE_AXES = ['slots', 'clips'] as const

const shiftSchema = z.int().min(1).max(MAX_SHIFT)

export const mappingTargetSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('channel'), name: channelNameSchema }),
  // Played like an on-screen knob that turns a MIDI control.
  z.object({ kind: z.literal('midi'), control: midiControlSchema }),
  // Whatever that on-screen knob turns at the moment. A range is in fractions of its sweep.
  z.object({ kind: z.literal('knob'), number: z.int().min(1).max(8) }),
  // A null slot is whichever is selected.
  z.object({ kind: z.literal('slot'), action: z.enum(SLOT_ACTIONS), slot: slotNumberSchema.nullable() }),
  // Whatever that slot plays at the moment. A range is in fractions of the sweep.
  z.object({
    kind: z.literal('strip'),
    control: z.enum(STRIP_CONTROLS),
    slot: slotNumberSchema.nullable(),
    /** The channel that it turns instead, in a set that has only the built-in instruments. */
    otherwise: channelNameSchema.optional(),
  }),
  // `lane` is a `laneKey`, so the mapping also works the lane of the same control in a later take.
  z.object({
    kind: z.literal('lane'),
    action: z.enum(LANE_ACTIONS),
    slot: slotNumberSchema.nullable(),
    lane: laneKeySchema.min(1),
  }),
  z.object({ kind: z.literal('global'), action: z.enum(GLOBAL_ACTIONS) }),
  z.object({
    kind: z.literal('clip'),
    slot: slotNumberSchema.nullable(),
    clip: clipNumberSchema,
    action: z.enum(CLIP_ACTIONS).optional(),
  }),
  z.object({ kind: z.literal('scene'), scene: sceneNumberSchema, action: z.enum(SCENE_ACTIONS).optional() }),
  // While it is held, the mappings with that `shift` take over their controls.
  z.object({ kind: z.literal('shift'), number: shiftSchema }),
  // Moves the controller's `paged` mappings on by `step`.
  z.object({ kind: z.literal('page'), of: z.enum(PAGE_AXES), step: z.int().min(-16).max(16) }),
  z.object({ kind: z.enum(['scriptKey', 'scriptEncoder']), number: z.int().min(1).max(3) }),
])
export type MappingTarget = z.infer<typeof mappingTargetSchema>

export const mappingSchema = z.object({
  source: mappingSourceSchema,
  target: mappingTargetSchema,
  /** The target's values at the ends of the knob's sweep; null for the whole range. */
  range: z.object({ min: z.number(), max: z.number() }).nullable().default(null),
  invert: z.boolean().default(false),
  /** 0 is even; above 0 starts slowly, below 0 quickly. */
  curve: z.number().min(-MAX_CURVE).max(MAX_CURVE).default(0),
  takeover: z.enum(['jump', 'pickUp', 'scale']).default('jump'),
  /** For a button that sets a value: each press goes to the other end of the range. */
  toggle: z.boolean().default(false),
  /** The output that is sent the value, for LED rings and motor faders. */
  feedbackPort: portNameSchema.nullable().default(null),
  light: lightSchema.optional(),
  /** It works only while that shift button is held. */
  shift: shiftSchema.optional(),
  /** Its slot, clip and scene count from the page that its controller shows. */
  paged: z.boolean().optional(),
  /** The knob took its target unasked. It gives way to any other mapping, and while a slot plays to its own device. */
  automatic: z.boolean().optional(),
})
export type Mapping = z.infer<typeof mappingSchema>

/** A synthesiser's own knob changes its sound anyway, so while a slot plays to that `output` it is left as it is. */
export function givesWay({ automatic, source }: Mapping, output: string | null): boolean {
  return automatic === true && output !== null && source.port === output
}

export const DEFAULT_MAPPING_OPTIONS = mappingSchema.omit({ source: true, target: true }).parse({})
