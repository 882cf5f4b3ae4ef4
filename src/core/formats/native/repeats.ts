// A profile's file can give one mapping for a whole row or grid of controls.
import { z } from 'zod'
import { mappingTargetSchema, type Mapping } from '../../model/set/mapping'
import { MAX_PROFILE_MAPPINGS } from '../../model/set/profile'
import { checked, problem } from '../json/fields'

const repeatSchema = z.object({
  /** The target's field that counts up by one. */
  along: z.enum(['slot', 'clip', 'scene', 'number']),
  count: z.int().min(1).max(64),
  /** What the control's number goes up by meanwhile. */
  step: z.int().min(-127).max(127).default(1),
})
export const repeatsSchema = z.array(repeatSchema).max(2).default([])

/** The mapping and its repeats. `path` is its place in the file. */
export function repeated(mapping: Mapping, repeats: z.infer<typeof repeatsSchema>, path: string): Mapping[] {
  let all = [mapping]
  for (const [index, { along, count, step }] of repeats.entries()) {
    const place = `${path}.repeat[${index}]`
    if (all.length * count > MAX_PROFILE_MAPPINGS)
      throw problem(place, `makes more than the ${MAX_PROFILE_MAPPINGS} mappings that a profile holds`)
    all = all.flatMap(({ source, target, light }) => {
      const first = (target as Readonly<Record<string, unknown>>)[along]
      if (typeof first !== 'number')
        throw problem(`${place}.along`, `is "${along}", but the target has no such number`)
      return Array.from({ length: count }, (_, ahead) => ({
        ...mapping,
        source: { ...source, number: source.number + ahead * step },
        target: { ...target, [along]: first + ahead },
        ...(light?.number !== undefined && { light: { ...light, number: light.number + ahead * step } }),
      }))
    })
    checked(mappingTargetSchema, all.at(-1)!.target, `${place}’s last target`)
    const isOutside = (number = 0): boolean => number < 0 || number > 127
    if (all.some(({ source, light }) => isOutside(source.number) || isOutside(light?.number)))
      throw problem(place, 'must keep the numbers of the controls within 0 to 127')
  }
  return all
}
