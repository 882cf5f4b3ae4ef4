import { z } from 'zod'

/** Degree 0 sounds at `rootFrequency`. `ratios` lists degrees 1, 2, …; the last is the interval that repeats. */
export const tuningSchema = z.object({
  name: z.string().max(200),
  rootPitch: z.int().min(0).max(127),
  rootFrequency: z.number().min(1).max(20000),
  ratios: z.array(z.number().positive()).min(1).max(4096),
})
export type Tuning = z.infer<typeof tuningSchema>
