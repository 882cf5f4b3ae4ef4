import { z } from 'zod'
import { withoutUndefined } from '../../util/objects'
import { fitToRange } from '../../util/range'
import { UserError } from '../../util/user-error'
import { nameSchema } from '../names'
import { LONGEST_ID, withTypeFields, type InstrumentId, type InstrumentSettings } from './instruments'
import { specsOf, type GroupKind } from './parameter-table'
import { asChannels, presetValues, type Values } from './presets'

/** By word, such as `cutoff`. */
export const valuesSchema = z.record(z.string().max(LONGEST_ID), z.number())

/** What an instrument can be given to play: a preset of a type, a program of a bank, or samples. */
export const soundSchema = withTypeFields({
  name: nameSchema.optional(),
  /** Parameters that are left out have their initial value. */
  values: valuesSchema.optional(),
})
export type Sound = z.infer<typeof soundSchema>

export function settingsOf(id: InstrumentId, { name, ...sound }: Sound): InstrumentSettings {
  delete sound.values
  return withoutUndefined({ id, ...sound, preset: name })
}

/** What an instrument plays, with its parameters as a set's `channels` have them. */
export function soundOf({ id, ...settings }: InstrumentSettings, channels: Values, name: string): Sound {
  delete settings.preset
  const own = Object.keys(specsOf(settings.type)).map((word) => [word, channels[`${id}.${word}`]])
  return { ...settings, name, values: presetValues(settings.type, Object.fromEntries(own)) }
}

/** Every parameter of a preset, in range. */
export function channelsOf(id: string, kind: GroupKind, given: Values = {}): Record<string, number> {
  const specs = specsOf(kind)
  const unknown = Object.keys(given).find((word) => !Object.hasOwn(specs, word))
  if (unknown)
    throw new UserError(`“${unknown}” is no parameter of ${kind}. It has ${Object.keys(specs).join(', ')}.`)
  const values = Object.entries(presetValues(kind, given)).map(([word, value]) => [
    word,
    fitToRange(specs[word]!, value),
  ])
  return asChannels(id, Object.fromEntries(values))
}
