import { z } from 'zod'
import { slotNumberSchema } from '../set/slot'

/** A delay with full feedback would ring for ever. */
export const LONGEST_TAIL_SECONDS = 60

export const exportOptionsSchema = z.object({
  source: z.discriminatedUnion('kind', [
    /** The slots that play, and the script. */
    z.object({ kind: z.literal('set') }),
    z.object({ kind: z.literal('slot'), slot: slotNumberSchema }),
    z.object({ kind: z.literal('scene'), scene: z.int().min(1) }),
    /** From its first bar, with the script. */
    z.object({ kind: z.literal('song') }),
    z.object({ kind: z.literal('performance'), id: z.int().min(0) }),
  ]),
  /** Null is one pass of the longest lane that is heard, or the whole song or performance. */
  length: z.object({ unit: z.enum(['seconds', 'bars']), count: z.number().positive() }).nullable(),
  sampleRate: z.literal([44100, 48000, 96000]),
  bitDepth: z.literal([16, 24, 32]),
  tail: z.enum(['cut', 'ring', 'wrap']),
  stems: z.boolean(),
  normalise: z.boolean(),
})
export type ExportOptions = z.infer<typeof exportOptionsSchema>

export type ExportSource = ExportOptions['source']
