import { z } from 'zod'
import { portNameSchema } from '../names'

export const MAX_OFFSET_MS = 500

const outputSettingsSchema = z.object({
  port: portNameSchema,
  offsetMs: z.number().min(0).max(MAX_OFFSET_MS),
  sendClock: z.boolean(),
  /** Thins controls to what a 5-pin cable carries. */
  rateLimit: z.boolean(),
})
export type OutputSettings = z.infer<typeof outputSettingsSchema>

export const midiSettingsSchema = z.object({
  /** Inputs are heard unless they are listed here, so that a new controller just works. */
  ignoredInputs: z.array(portNameSchema).max(256),
  mainOutput: portNameSchema.nullable(),
  outputs: z.array(outputSettingsSchema).max(256),
  /** What is played live also goes to the selected slot's port. */
  thru: z.boolean(),
  clockSource: z.enum(['internal', 'midi']),
  /** Null follows the first input that sends clock. */
  clockInput: portNameSchema.nullable(),
})
export type MidiSettings = z.infer<typeof midiSettingsSchema>

export const DEFAULT_MIDI_SETTINGS: MidiSettings = {
  ignoredInputs: [],
  mainOutput: null,
  outputs: [],
  thru: true,
  clockSource: 'internal',
  clockInput: null,
}

/** An output that the set does not list has no offset, clock or rate limit. */
export function outputSettings(settings: MidiSettings, port: string): OutputSettings {
  const listed = settings.outputs.find((output) => output.port === port)
  return listed ?? { port, offsetMs: 0, sendClock: false, rateLimit: false }
}
