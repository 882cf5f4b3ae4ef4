import { z } from 'zod'
import type { ClockSourceState, NetworkState } from '../../time/sources/clock-source'
import { portNameSchema } from '../names'

export const MAX_LATENCY_SECONDS = 2

/** For a source that shares the beat with others. They belong to this run of the program, not to the set. */
const clockSettingsSchema = z.object({
  /** Seconds from the engine playing a note to its being heard. */
  latency: z.number().min(0).max(MAX_LATENCY_SECONDS),
  sharesStartStop: z.boolean(),
})
export type ClockSettings = z.infer<typeof clockSettingsSchema>

export const clockCommandSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('clock.choose'),
    /** A name in `CLOCK_SOURCES`. */
    source: z.string().max(64),
    /** The MIDI input to follow. Null follows the first that sends clock; left out, it stays as it is. */
    input: portNameSchema.nullable().optional(),
  }),
  clockSettingsSchema.partial().extend({ type: z.literal('clock.settings') }),
])
export type ClockCommand = z.infer<typeof clockCommandSchema>

export interface ClockStatus {
  /** The name of the source in use. It differs from the set's while one that sets do not store is chosen. */
  readonly clockSource: string
  readonly clock: ClockSourceState
  /** The input whose clock is followed, or was until it was lost. */
  readonly clockPort: string | null
  /** How many others share the beat; null for a source that has no peers. */
  readonly clockPeers: number | null
  readonly clockNetwork: NetworkState | null
  readonly clockSettings: ClockSettings
}
