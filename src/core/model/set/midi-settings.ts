import { z } from 'zod'
import { STORED_CLOCK_SOURCES } from '../../time/sources/clock-source'
import { sameData, withoutUndefined } from '../../util/objects'
import { deviceSchema, roundTripSchema } from '../hardware/device'
import { portNameSchema } from '../names'

export const MAX_OFFSET_MS = 500

const outputSettingsSchema = z.object({
  port: portNameSchema,
  offsetMs: z.number().min(0).max(MAX_OFFSET_MS).default(0),
  sendClock: z.boolean().default(false),
  /** With `sendClock`, ticks also flow while the transport stands, so that a follower knows the tempo beforehand. */
  clockWhileStopped: z.boolean().optional(),
  /** Thins controls to what a 5-pin cable carries. */
  rateLimit: z.boolean().default(false),
  /** Left out until it is measured. */
  roundTrip: roundTripSchema.optional(),
  device: deviceSchema.optional(),
})
export type OutputSettings = z.infer<typeof outputSettingsSchema>

export const midiSettingsSchema = z.object({
  /** Inputs are heard unless they are listed here, so that a new controller just works. */
  ignoredInputs: z.array(portNameSchema).max(256).default([]),
  /** The inputs whose SysEx is passed on and looped. */
  sysExInputs: z.array(portNameSchema).max(256).default([]),
  /** A knob that nothing listens to takes an on-screen knob, and the profiles that come with Knobloop apply. */
  autoAssign: z.boolean().default(false),
  /** Of those profiles, the ones whose pads are clips apply too. */
  clipGrid: z.boolean().default(true),
  inputsWithoutProfile: z.array(portNameSchema).max(256).default([]),
  mainOutput: portNameSchema.nullable().default(null),
  outputs: z.array(outputSettingsSchema).max(256).default([]),
  /** What is played live also goes to the selected slot's port. */
  thru: z.boolean().default(true),
  clockSource: z.enum(STORED_CLOCK_SOURCES).default('internal'),
  /** Null follows the first input that sends clock. */
  clockInput: portNameSchema.nullable().default(null),
})
export type MidiSettings = z.infer<typeof midiSettingsSchema>

export const DEFAULT_MIDI_SETTINGS = midiSettingsSchema.parse({})
const DEFAULT_OUTPUT = outputSettingsSchema.omit({ port: true }).parse({})

/** An output that the set does not list has no offset, clock or rate limit. */
export function outputSettings(settings: MidiSettings, port: string): OutputSettings {
  const listed = settings.outputs.find((output) => output.port === port)
  return listed ?? { port, ...DEFAULT_OUTPUT }
}

/** The list of outputs with one of them changed. An output that is back at its defaults is forgotten. */
export function withOutput(
  settings: MidiSettings,
  port: string,
  changes: Partial<OutputSettings>,
): OutputSettings[] {
  const output = withoutUndefined({ ...outputSettings(settings, port), ...changes }) as OutputSettings
  const others = settings.outputs.filter((other) => other.port !== port)
  const isDefault = sameData(output, outputSettings(DEFAULT_MIDI_SETTINGS, port))
  return isDefault ? others : [...others, output]
}
