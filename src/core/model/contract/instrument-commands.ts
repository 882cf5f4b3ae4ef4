import { z } from 'zod'
import { nameSchema } from '../names'
import { instrumentIdSchema as id, LONGEST_ID } from '../sound/instruments'
import { soundSchema, valuesSchema } from '../sound/sound'
import { gesture, slot } from './command-fields'

export const instrumentCommandSchema = z.discriminatedUnion('type', [
  /** The slot gets an instrument of its own for that sound, unless it is already the only user of one of that type. */
  z.object({ type: z.literal('instrument.choose'), slot, sound: soundSchema, gesture }),
  /** The slot plays an instrument that is there. As with `choose`, one that it leaves unused is removed. */
  z.object({ type: z.literal('instrument.share'), slot, id, gesture }),
  /** Without an `id`, it gets a free one, such as `bass2`. */
  z.object({ type: z.literal('instrument.add'), sound: soundSchema, id: id.optional() }),
  /** Another sound of the same type, for all who play it. Without `values`, its parameters stay as they are. */
  z.object({ type: z.literal('instrument.update'), id, sound: soundSchema, gesture }),
  /** Sets every parameter but the mixer's. The `id` may also be `delay` or `reverb`. */
  z.object({
    type: z.literal('instrument.preset'),
    id: z.string().max(LONGEST_ID),
    values: valuesSchema,
    name: nameSchema.optional(),
  }),
  z.object({ type: z.literal('instrument.rename'), id, name: nameSchema }),
  /** Its slots go to the built-in instrument that is most like it. */
  z.object({ type: z.literal('instrument.remove'), id }),
  /** Plays a few notes of a sound, and changes nothing in the set. Null ends that. */
  z.object({ type: z.literal('instrument.audition'), sound: soundSchema.nullable() }),
])
export type InstrumentCommand = z.infer<typeof instrumentCommandSchema>
export type InstrumentEdit = Exclude<InstrumentCommand, { type: 'instrument.audition' }>
