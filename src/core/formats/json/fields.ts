import type { z } from 'zod'
import type { Json } from '../../util/objects'
import { LIMITS } from '../../util/limits'
import { excerpt, formatCount } from '../../util/text'
import { UserError } from '../../util/user-error'
import { tooDeep } from '../limits'

// A place is the path to a value, as in `slots[0].pattern.length`. The document itself is ''.

export type Fields = Record<string, unknown>

/** zod allocates an issue for each bad value, so a huge list is refused before zod sees it. */
const MAX_SETTINGS = 250_000
const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
}

export function problem(place: string, cause: string): UserError {
  return new UserError(`${place || 'The document'} ${cause}.`)
}

export function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object'
  if (typeof value !== 'string') return String(value)
  return JSON.stringify(excerpt(value))
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value)
}

export function fieldsAt(value: unknown, place: string): Fields {
  if (isFields(value)) return value
  throw problem(place, value === undefined ? 'is missing' : `must be an object, not ${shown(value)}`)
}

export function listAt(value: unknown, place: string): unknown[] {
  if (Array.isArray(value)) return value
  throw problem(place, value === undefined ? 'is missing' : `must be a list, not ${shown(value)}`)
}

export function placeOf(parent: string, key: PropertyKey): string {
  if (typeof key === 'number') return `${parent}[${key}]`
  if (!/^[a-z_]\w{0,39}$/i.test(String(key))) return `${parent}[${shown(key)}]`
  return parent ? `${parent}.${String(key)}` : String(key)
}

/**
 * Validates, and refuses any field that the schema would drop: the next save would lose it. `z.strictObject` cannot
 * do that here, because commands share these schemas and must go on ignoring fields that they do not know.
 */
export function checked<Value>(schema: z.ZodType<Value>, input: unknown, place: string): Value {
  if (countValues(input) > MAX_SETTINGS)
    throw problem(place, `has more than ${formatCount(MAX_SETTINGS)} settings, which is the limit`)
  const result = schema.safeParse(input)
  if (!result.success) {
    const issue = result.error.issues[0]!
    const found = issue.path.reduce((value, key) => (value as Fields | null)?.[key as string], input)
    throw problem(issue.path.reduce(placeOf, place), describeIssue(issue, found))
  }
  refuseDropped(input, result.data, place)
  return result.data
}

/** A script's own data may be any JSON within the limit on nesting. */
export function checkedData(value: unknown, place: string, depth = 0): Json {
  if (value === Infinity || value === -Infinity) throw problem(place, 'holds a number that is too large')
  if (typeof value !== 'object' || value === null) return value as Json
  if (depth === LIMITS.nesting) throw tooDeep()
  for (const member of membersOf(value)) checkedData(member, place, depth + 1)
  return value as Json
}

function membersOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : isFields(value) ? Object.values(value) : []
}

function countValues(value: unknown): number {
  let count = 1
  for (const member of membersOf(value)) if ((count += countValues(member)) > MAX_SETTINGS) break
  return count
}

function refuseDropped(input: unknown, output: unknown, place: string): void {
  if (Array.isArray(input) && Array.isArray(output))
    input.forEach((item, index) => refuseDropped(item, output[index], placeOf(place, index)))
  if (!isFields(input) || !isFields(output)) return
  for (const key of Object.keys(input)) {
    if (!Object.hasOwn(output, key))
      throw problem(
        placeOf(place, key),
        'is not a field that Knobloop knows. Check its spelling, or remove it',
      )
    refuseDropped(input[key], output[key], placeOf(place, key))
  }
}

function describeIssue(issue: z.core.$ZodIssue, found: unknown): string {
  if (found === undefined) return 'is missing'
  const mustBe = (wanted: string): string => `must be ${wanted}, not ${shown(found)}`
  switch (issue.code) {
    case 'invalid_type':
      return mustBe(TYPE_NAMES[issue.expected] ?? 'an object')
    case 'invalid_value':
      return mustBe(`one of ${issue.values.map(shown).join(', ')}`)
    case 'invalid_union':
      return 'options' in issue && issue.options?.length
        ? mustBe(`one of ${issue.options.map(shown).join(', ')}`)
        : `cannot be ${shown(found)}`
    case 'too_small':
    case 'too_big': {
      const [side, bound] =
        issue.code === 'too_big' ? ['at most', issue.maximum] : ['at least', issue.minimum]
      const amount = `${issue.exact ? 'exactly' : issue.inclusive === false ? 'above' : side} ${bound}`
      if (typeof found === 'number') return mustBe(amount)
      return `must have ${amount} ${typeof found === 'string' ? 'characters' : 'entries'}`
    }
    default:
      return `is wrong: ${issue.message}`
  }
}
