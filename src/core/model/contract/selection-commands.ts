import { z } from 'zod'
import { MAX_LOOP_LENGTH } from '../pattern/pattern'
import { clip, gesture, lane, position, slot } from './command-fields'

export const MAX_NAMED_NOTES = 100_000
export const MAX_STRETCH = 64
export const SHAPES = ['sine', 'triangle', 'rampUp', 'rampDown', 'square', 'random'] as const

const distance = z.number().min(-MAX_LOOP_LENGTH).max(MAX_LOOP_LENGTH)
const fraction = z.number().min(0).max(1)
/** By where it is stored, since an overdub shifts indices. */
const noteName = z.object({ time: position, pitch: z.number() })

/** What lies in [start, end) on some lanes. A lane with `notes` gives just those, wherever they are. */
const selectionSchema = z
  .object({
    start: position,
    end: position,
    lanes: z.array(z.object({ lane, notes: z.array(noteName).max(MAX_NAMED_NOTES).optional() })).max(10_000),
  })
  .refine(({ start, end }) => end > start, 'A selection has to end after it starts.')

const fillSchema = z.object({
  kind: z.literal('fill'),
  shape: z.enum(SHAPES),
  /** The length of one cycle, or of one random step. */
  beats: z.number().min(0.03125).max(4096),
  /** As fractions of the control's range. */
  low: fraction.default(0),
  high: fraction.default(1),
  seed: z.int().min(0).max(0x7fffffff).default(0),
})

const editSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.enum(['delete', 'duplicate', 'reverse', 'flip']) }),
  z.object({
    kind: z.literal('move'),
    by: distance.default(0),
    semitones: z.int().min(-127).max(127).default(0),
    /** A kit's keys in the order of its rows, upwards. Drums then move by that many of these, and not by semitones. */
    drums: z.array(z.int().min(0).max(127)).max(128).optional(),
  }),
  z.object({
    kind: z.literal('stretch'),
    factor: z
      .number()
      .min(1 / MAX_STRETCH)
      .max(MAX_STRETCH),
  }),
  z.object({ kind: z.literal('lengthen'), by: distance }),
  /** Each velocity becomes `factor` × itself + `offset`. */
  z.object({
    kind: z.literal('velocity'),
    factor: z.number().min(0).max(127).default(1),
    offset: z.number().min(-127).max(127).default(0),
  }),
  /** Scales curves about their middle, and then raises them by a fraction of their range. */
  z.object({
    kind: z.literal('scale'),
    factor: z.number().min(0).max(100).default(1),
    offset: z.number().min(-1).max(1).default(0),
  }),
  fillSchema,
])

export const selectionCommandSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('selection.edit'),
    slot,
    clip,
    selection: selectionSchema,
    edit: editSchema,
    gesture,
  }),
  z.object({ type: z.enum(['selection.copy', 'selection.cut']), slot, clip, selection: selectionSchema }),
  /** Each lane goes to its like, which is added if need be. A copy of one lane goes to `lane`, if that is of its kind. */
  z.object({ type: z.literal('selection.paste'), slot, clip, at: position, lane: lane.optional() }),
])

export type SelectionCommand = z.infer<typeof selectionCommandSchema>
export type Selection = z.infer<typeof selectionSchema>
export type SelectionEdit = z.infer<typeof editSchema>
export type NoteName = z.infer<typeof noteName>
export type Fill = z.infer<typeof fillSchema>
