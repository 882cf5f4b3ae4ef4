import type { Job } from './job'
import { clamp } from './numbers'

/** Puts `inserted` in place of a column's values from `start` up to `end`. */
export interface Splice {
  readonly start: number
  readonly end: number
  readonly inserted: ArrayLike<number>
}

/** How many values two columns are known to share, at their fronts and at their backs. */
interface SharedEnds {
  readonly head: number
  readonly tail: number
}

/** Copying this many values to fresh memory takes up to 0.4 ms, nearly all of it for the system to find the pages. */
const LEAST_SLICE = 16_384
/** A long column is copied in larger slices, so that an edit is done before the next one comes. */
const SLICES_WANTED = 16
const MOST_SLICE = 65_536
const ANCESTORS_KEPT = 8

/** What a column shares with the one that it was made from. A reference to that would keep it in memory. */
interface Lineage extends SharedEnds {
  parent: Lineage | undefined
}

const lineages = new WeakMap<Float64Array, Lineage>()

/** A copy of `old` with the splices made. They must be in order, and must not overlap. */
export function* spliceColumn(old: Float64Array, splices: readonly Splice[]): Job<Float64Array> {
  const growth = splices.reduce((sum, { start, end, inserted }) => sum + inserted.length - (end - start), 0)
  const column = new Float64Array(old.length + growth)
  const slice = clamp(Math.ceil(old.length / SLICES_WANTED), LEAST_SLICE, MOST_SLICE)
  let [read, written, inSlice] = [0, 0, 0]
  for (const { start, end, inserted } of [...splices, { start: old.length, end: old.length, inserted: [] }]) {
    while (read < start) {
      const count = Math.min(start - read, slice - inSlice)
      column.set(old.subarray(read, read + count), written)
      read += count
      written += count
      inSlice = (inSlice + count) % slice
      if (inSlice === 0) yield
    }
    column.set(inserted, written)
    written += inserted.length
    read = end
  }
  // Several columns of middling size would add up to one long slice.
  if (inSlice > slice / 2) yield
  rememberLineage(old, column, { head: splices[0]!.start, tail: old.length - splices.at(-1)!.end })
  return column
}

/** What `after` is known to share with `before`, with no need to compare them. */
export function knownSharedEnds(before: Float64Array, after: Float64Array): SharedEnds {
  // A take in progress is a growing view of one buffer, whose front never changes.
  if (before.buffer === after.buffer && before.byteOffset === after.byteOffset)
    return { head: Math.min(before.length, after.length), tail: 0 }
  const ancestor = lineages.get(before)
  let [head, tail] = [Infinity, Infinity]
  for (let lineage = lineages.get(after); lineage?.parent; lineage = lineage.parent) {
    head = Math.min(head, lineage.head)
    tail = Math.min(tail, lineage.tail)
    if (lineage.parent === ancestor) return { head, tail }
  }
  return { head: 0, tail: 0 }
}

function rememberLineage(old: Float64Array, column: Float64Array, { head, tail }: SharedEnds): void {
  const parent = lineages.get(old) ?? { head: 0, tail: 0, parent: undefined }
  lineages.set(old, parent).set(column, { head, tail, parent })
  let oldest: Lineage | undefined = parent
  for (let kept = 1; oldest && kept < ANCESTORS_KEPT; kept++) oldest = oldest.parent
  if (oldest) oldest.parent = undefined
}
