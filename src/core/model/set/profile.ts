import { z } from 'zod'
import { nameSchema, portNameSchema } from '../names'
import { MAX_SYSEX_BYTES, sysExOf } from '../pattern/sysex'
import { midiChannelSchema } from '../pattern/target'
import { mappingSchema } from './mapping'
import type { MidiSettings } from './midi-settings'

export const MAX_PROFILE_MAPPINGS = 1024
export const MAX_PROFILES = 256

const portPartsSchema = z.array(portNameSchema.trim().min(1)).max(16)

const sysExSchema = z.string().refine((sysEx) => sysExOf({ sysEx }), {
  error: `it must be SysEx of at most ${MAX_SYSEX_BYTES} bytes in hexadecimal, such as "F0 00 20 29 F7"`,
})

/** A profile is passed around, so it must not choose among somebody else's outputs. */
export const profileMappingSchema = mappingSchema
  .refine(({ target }) => target.kind !== 'midi' || target.control.port === undefined, {
    path: ['target', 'control', 'port'],
    error: 'a profile cannot name an output, so remove it',
  })
  .refine(({ source }) => source.kind !== 'osc', {
    path: ['source', 'kind'],
    error: 'a profile is for a MIDI controller, so OSC is mapped in a set',
  })

/** Mappings that belong to a controller, whichever set is open. */
export const profileSchema = z.object({
  name: nameSchema.min(1),
  /** It applies to an input whose name has one of these in it, whatever the case. */
  ports: portPartsSchema.min(1),
  /** But not to one whose name has one of these in it, such as the same controller's port for playing notes. */
  exceptPorts: portPartsSchema.optional(),
  /** Notes on these channels come from buttons, so one that has no mapping is silent. */
  buttonChannels: z.array(midiChannelSchema).max(16).optional(),
  /** For a controller that has to be put into the mode which the mappings describe, and back into its own. */
  mode: z.object({ enter: z.array(sysExSchema).max(8), leave: z.array(sysExSchema).max(8) }).optional(),
  /** Their `source.port` is not used. An empty `feedbackPort` is the controller's own output. */
  mappings: z.array(profileMappingSchema).min(1).max(MAX_PROFILE_MAPPINGS),
})
export type Profile = z.infer<typeof profileSchema>

export const installedProfileSchema = profileSchema.extend({
  /** It came with Knobloop. Nobody chose it, so it applies only in a set with `midi.autoAssign`. */
  builtIn: z.boolean().default(false),
})
export type InstalledProfile = z.infer<typeof installedProfileSchema>

/** The length of the longest of the profile's port names that this one has in it; 0 if it does not apply. */
export function fitOf({ ports, exceptPorts }: Profile, port: string): number {
  const isInName = (part: string): boolean => port.toLowerCase().includes(part.toLowerCase())
  return exceptPorts?.some(isInName) ? 0 : Math.max(0, ...ports.filter(isInName).map(({ length }) => length))
}

/** Whether the settings let a profile apply. Nobody chose a built-in one, so it must not change how a set was played. */
export function isUsable(profile: InstalledProfile, { autoAssign, clipGrid }: MidiSettings): boolean {
  return !profile.builtIn || (autoAssign && (clipGrid || !showsClips(profile)))
}

/** The user's own comes before a built-in one, then the one that names the port most fully, and then a grid of clips. */
export function profileFor(
  profiles: readonly InstalledProfile[],
  port: string,
): InstalledProfile | undefined {
  return profiles
    .filter((profile) => fitOf(profile, port) > 0)
    .sort(
      (a, b) =>
        Number(a.builtIn) - Number(b.builtIn) ||
        fitOf(b, port) - fitOf(a, port) ||
        Number(showsClips(b)) - Number(showsClips(a)),
    )[0]
}

function showsClips({ mappings }: Profile): boolean {
  return mappings.some(({ target }) => target.kind === 'clip')
}
