import { z } from 'zod'
import { nameSchema } from '../names'
import { clipNumberSchema, slotNumberSchema } from '../set/slot'
import { clip, slot } from './command-fields'

const cell = z.object({ slot: slotNumberSchema, clip: clipNumberSchema })

export const clipCommandSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.enum([
      /** Plays it from the slot's next line. It records into an empty one, and closes that take when sent again. */
      'clip.launch',
      /** Shows it for editing, and launches nothing. */
      'clip.select',
      'clip.delete',
    ]),
    slot,
    clip,
  }),
  /** A fill: it plays from `on: true` to `on: false`, and then the slot goes on as if it had not. */
  z.object({ type: z.literal('clip.hold'), slot, clip, on: z.boolean() }),
  z.object({ type: z.literal('clip.rename'), slot, clip, name: nameSchema }),
  /** Replaces what is at `to`. Without that, into the slot's next empty clip. */
  z.object({ type: z.literal('clip.copy'), slot, clip, to: cell.optional() }),
  /** Changes places with what is at `to`. */
  z.object({ type: z.literal('clip.move'), slot, clip, to: cell }),
])

export type ClipCommand = z.infer<typeof clipCommandSchema>
