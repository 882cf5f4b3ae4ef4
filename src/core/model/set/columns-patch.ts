import { knownSharedEnds } from '../../util/splice'

/** Keeps `head` values from the front of a column and `tail` from its back, and puts `middle` between them. */
interface ColumnPatch {
  readonly head: number
  readonly tail: number
  readonly middle: Float64Array
}

/** A change to an object whose bulk is Float64Array columns. */
export interface ColumnsPatch<Item> {
  readonly fields: Partial<Item>
  readonly splices: Readonly<Record<string, ColumnPatch>>
}

const NO_VALUES = new Float64Array(0)
/** How many values are in use, for the buffers that have spare room at their end. */
const filled = new WeakMap<ArrayBufferLike, number>()

export function diffColumns<Item extends object>(before: Item | undefined, after: Item): ColumnsPatch<Item> {
  const fields: Partial<Item> = {}
  const splices: Record<string, ColumnPatch> = {}
  for (const key of Object.keys(after) as (keyof Item & string)[]) {
    const value = after[key]
    if (before && value === before[key]) continue
    if (value instanceof Float64Array) splices[key] = spliceBetween(columnOf(before, key), value)
    else fields[key] = value
  }
  return { fields, splices }
}

export function applyColumnsPatch<Item extends object>(
  before: Item | undefined,
  patch: ColumnsPatch<Item>,
): Item {
  const columns = Object.entries(patch.splices).map(([key, { head, tail, middle }]) => {
    const old = columnOf(before, key)
    if (head === old.length && head > 0) return [key, append(old, middle)] as const
    const column = new Float64Array(head + middle.length + tail)
    column.set(old.subarray(0, head))
    column.set(middle, head)
    column.set(old.subarray(old.length - tail), head + middle.length)
    return [key, column] as const
  })
  return { ...before, ...patch.fields, ...Object.fromEntries(columns) } as Item
}

/** A recording grows by many small patches, and must not be copied whole for each. */
function append(old: Float64Array, added: Float64Array): Float64Array {
  const length = old.length + added.length
  const hasRoom =
    filled.get(old.buffer) === old.length && old.byteOffset === 0 && length * 8 <= old.buffer.byteLength
  const column = new Float64Array(
    hasRoom ? old.buffer : new ArrayBuffer(Math.ceil(length * 1.5) * 8),
    0,
    length,
  )
  if (!hasRoom) column.set(old)
  column.set(added, old.length)
  filled.set(column.buffer, length)
  return column
}

function columnOf(item: object | undefined, key: string): Float64Array {
  const column = (item as Record<string, unknown> | undefined)?.[key]
  return column instanceof Float64Array ? column : NO_VALUES
}

function spliceBetween(before: Float64Array, after: Float64Array): ColumnPatch {
  const shared = Math.min(before.length, after.length)
  let { head, tail } = knownSharedEnds(before, after)
  while (head + tail < shared && before[head] === after[head]) head++
  while (head + tail < shared && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++
  return { head, tail, middle: after.slice(head, after.length - tail) }
}
