import { z } from 'zod'

// A stored field's default stands in its schema: `.default(value)`, or `.prefault({})` for an object of such fields.

/**
 * For a command that changes some fields and leaves the others. `.partial()` alone would reset those to their
 * defaults. The items of a list keep theirs, so a program that is older than a field can still send the list.
 */
export function changesTo<Schema extends z.ZodObject>(schema: Schema): z.ZodType<Partial<z.output<Schema>>> {
  return withoutDefaults(schema).partial() as z.ZodType as z.ZodType<Partial<z.output<Schema>>>
}

function withoutDefaults(schema: z.ZodObject): z.ZodObject {
  const fields = Object.entries(schema.shape).map(([key, field]) => {
    const bare = field instanceof z.ZodDefault || field instanceof z.ZodPrefault ? field.unwrap() : field
    return [key, bare instanceof z.ZodObject ? withoutDefaults(bare) : bare]
  })
  return z.object(Object.fromEntries(fields))
}

/** Adds the fields that an older version did not store. It refuses nothing: a value that is not valid stays as it is. */
export function withDefaults<Value extends object>(schema: z.ZodObject, value: Value): Value {
  const filled = { ...value } as Record<string, unknown>
  for (const [key, field] of Object.entries(schema.shape)) {
    const { success, data } = z.safeParse(field, filled[key])
    if (success) filled[key] = data
  }
  return filled as Value
}
