import { z } from 'zod'
import { DEFAULT_MAPPING_OPTIONS, type Mapping } from '../../model/set/mapping'
import {
  MAX_PROFILE_MAPPINGS,
  profileMappingSchema,
  profileSchema,
  type Profile,
} from '../../model/set/profile'
import { withoutUndefined } from '../../util/objects'
import { UserError } from '../../util/user-error'
import { withoutCodeFence } from '../code-fence'
import { checked, isFields, problem, type Fields } from '../json/fields'
import { parseJson } from '../json/parse'
import { decodeText } from '../text'
import { repeated, repeatsSchema } from './repeats'
import { migrate } from './versions'

export const PROFILE_FORMAT = 'knobloop-profile'
const MAX_PROFILE_BYTES = 1024 * 1024
const NUMBERED_IN_ONE_BYTE = ['note', 'cc', 'polyPressure', 'program', 'mmc']

/** Version 2 only adds fields, which may be left out. */
const MIGRATIONS = [(document: Fields): Fields => document]

const fileSchema = profileSchema.extend({
  mappings: z
    .array(profileMappingSchema.safeExtend({ repeat: repeatsSchema }))
    .min(1)
    .max(MAX_PROFILE_MAPPINGS),
})

/** Reads a `.knobprofile`. */
export function readProfile(bytes: Uint8Array): Profile {
  if (bytes.length > MAX_PROFILE_BYTES)
    throw new UserError('It is larger than 1 MB, the limit for a profile.')
  if (bytes.length === 0) throw new UserError('The file is empty.')
  const json = parseJson(withoutCodeFence(decodeText(bytes)))
  if (!isFields(json) || json.format !== PROFILE_FORMAT)
    throw new UserError(`It is not a controller’s profile: those have "format": "${PROFILE_FORMAT}".`)
  const profile = checked(fileSchema, migrate(json, MIGRATIONS), '')
  const mappings = profile.mappings.flatMap(({ repeat, ...mapping }, index) => {
    const { kind, number } = mapping.source
    // Not in the schema, because released sets may hold such a mapping. It never hears anything.
    if (NUMBERED_IN_ONE_BYTE.includes(kind) && number > 127)
      throw problem(`mappings[${index}].source.number`, `must be at most 127 for "${kind}", not ${number}`)
    return repeated(mapping, repeat, `mappings[${index}]`)
  })
  if (mappings.length > MAX_PROFILE_MAPPINGS)
    throw problem(
      'mappings',
      `must be at most ${MAX_PROFILE_MAPPINGS} with their repeats, not ${mappings.length}`,
    )
  return { ...profile, mappings }
}

/** One line for each mapping, less its defaults, so that it is easy to edit. */
export function writeProfile({ name, ports, exceptPorts, buttonChannels, mode, mappings }: Profile): string {
  const fields = {
    format: PROFILE_FORMAT,
    version: MIGRATIONS.length + 1,
    name,
    ports,
    exceptPorts,
    buttonChannels,
    mode,
  }
  const head = Object.entries(withoutUndefined(fields)).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`,
  )
  const lines = mappings.map((mapping) => `    ${JSON.stringify(withoutDefaults(mapping))}`)
  return `{\n${head.join('')}  "mappings": [\n${lines.join(',\n')}\n  ]\n}\n`
}

function withoutDefaults({ source, target, ...options }: Mapping): object {
  const { midiChannel, kind, number, encoding, max } = source
  const defaults: Readonly<Record<string, unknown>> = DEFAULT_MAPPING_OPTIONS
  return {
    source: { midiChannel, kind, number, ...(encoding !== 'absolute' && { encoding }), max },
    target,
    ...Object.fromEntries(Object.entries(options).filter(([key, value]) => value !== defaults[key])),
  }
}
