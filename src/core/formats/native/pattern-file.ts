import { z } from 'zod'
import { nameSchema } from '../../model/names'
import { countEvents } from '../../model/pattern/pattern'
import { signatureSchema, tempoSchema } from '../../model/set/set'
import { slotSettingsSchema } from '../../model/set/slot'
import type { LonePattern } from '../document'
import { checked, type Fields } from '../json/fields'
import { patternToJson, readPattern } from './pattern-json'
import { printDocument, PATTERN_FORMAT } from './versions'

const headSchema = z.object({
  name: nameSchema,
  speed: slotSettingsSchema.shape.speed,
  tempo: tempoSchema.optional(),
  signature: signatureSchema.optional(),
})

/** The text of a `.knobpattern` file, in chunks. */
export function writePattern({ pattern, name, speed, tempo, signature }: LonePattern): Iterable<string> {
  const fields = { name, speed, tempo, signature, pattern: patternToJson(pattern) }
  return printDocument(PATTERN_FORMAT, fields, countEvents(pattern))
}

/** `name` is for a pattern that does not have one. */
export function readLonePattern({ pattern, ...fields }: Fields, name: string): LonePattern {
  return { ...checked(headSchema, { name, ...fields }, ''), pattern: readPattern(pattern, 'pattern') }
}
