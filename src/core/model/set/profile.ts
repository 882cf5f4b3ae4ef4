import { z } from 'zod'
import { nameSchema, portNameSchema } from '../names'
import { midiChannelSchema } from '../pattern/target'
import { mappingSchema } from './mapping'

export const MAX_PROFILE_MAPPINGS = 1024
export const MAX_PROFILES = 256

const portPartsSchema = z.array(portNameSchema.trim().min(1)).max(16)

/** A profile is passed around, so it must not choose among somebody else's outputs. */
const profileMappingSchema = mappingSchema.refine(
  ({ target }) => target.kind !== 'midi' || target.control.port === undefined,
  { path: ['target', 'control', 'port'], error: 'a profile cannot name an output, so remove it' },
)

/** Mappings that belong to a controller, whichever set is open. */
export const profileSchema = z.object({
  name: nameSchema.min(1),
  /** It applies to an input whose name has one of these in it, whatever the case. */
  ports: portPartsSchema.min(1),
  /** But not to one whose name has one of these in it, such as the same controller's port for playing notes. */
  exceptPorts: portPartsSchema.optional(),
  /** Notes on these channels come from buttons, so one that has no mapping is silent. */
  buttonChannels: z.array(midiChannelSchema).max(16).optional(),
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

/** The user's own comes before a built-in one, and then the one that names the port most fully. */
export function profileFor(
  profiles: readonly InstalledProfile[],
  port: string,
): InstalledProfile | undefined {
  return profiles
    .filter((profile) => fitOf(profile, port) > 0)
    .sort((a, b) => Number(a.builtIn) - Number(b.builtIn) || fitOf(b, port) - fitOf(a, port))[0]
}
