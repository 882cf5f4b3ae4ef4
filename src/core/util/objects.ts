export type Writable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] }

/** A partial object that is safe to spread: a member that is present but undefined would erase the old value. */
export function withoutUndefined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields
}

export function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index])
}

/** Like `map`, but it is the same list if no item changes, so that an edit leaves that field alone. */
export function mapOrKeep<List extends readonly unknown[]>(
  list: List,
  change: (item: List[number], index: number) => List[number],
): List {
  const changed = list.map(change)
  return sameItems(changed, list) ? list : (changed as unknown as List)
}

/** Whether two values made of plain objects, arrays and primitives are alike all through. It leaves no garbage. */
export function sameData(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let index = 0; index < a.length; index++) if (!sameData(a[index], b[index])) return false
    return a.length === b.length
  }
  if (!isRecord(a) || !isRecord(b)) return false
  for (const key in a) if (!sameData(a[key], b[key])) return false
  for (const key in b) if (!(key in a) && b[key] !== undefined) return false
  return true
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json }
