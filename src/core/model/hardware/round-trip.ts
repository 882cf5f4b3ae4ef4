import { z } from 'zod'

export const MAX_ROUND_TRIP_MS = 500

const milliseconds = z.number().min(0).max(MAX_ROUND_TRIP_MS)

/** How long after a note leaves an output its sound arrives, by each of three ways. */
export const roundTripSchema = z.object({
  /** In a bounce. */
  recordedMs: milliseconds,
  /** At the input's strip, where it meets the built-in sound. */
  monitoredMs: milliseconds,
  /** At the synthesiser's own socket. */
  directMs: milliseconds,
})
export type RoundTrip = z.infer<typeof roundTripSchema>
