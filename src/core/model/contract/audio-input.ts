import { z } from 'zod'

/** What the window passes on from the audio input, while it is being recorded or measured. */
export const inputMessageSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('sound'),
    sampleRate: z.number().min(3000).max(768_000),
    /** Left and right in turn. */
    samples: z.custom<Float32Array>((value) => value instanceof Float32Array && value.length % 2 === 0),
  }),
  z.object({ type: z.literal('lost') }),
])
export type AudioInputMessage = z.infer<typeof inputMessageSchema>

/** What sending a few notes to an output showed. */
export interface Measurement {
  /** When each left the output, on the engine's clock. */
  readonly noteTimes: readonly number[]
  /** The median time until its sound was recorded, and the range of those times. */
  readonly seconds: number
  readonly spread: number
}
