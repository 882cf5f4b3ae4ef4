/** Puts `inserted` in place of a column's values from `start` up to `end`. */
interface Splice {
  readonly start: number
  readonly end: number
  readonly inserted: ArrayLike<number>
}

/** How many values two columns are known to share, at their fronts and at their backs. */
interface SharedEnds {
  readonly head: number
  readonly tail: number
}

const ANCESTORS_KEPT = 8

/** What a column shares with the one that it was made from. A reference to that would keep it in memory. */
interface Lineage extends SharedEnds {
  parent: Lineage | undefined
}

const lineages = new WeakMap<Float64Array, Lineage>()

/** A copy of `old` with the splices made. They must be in order, and must not overlap. */
export function spliceColumn(old: Float64Array, splices: readonly Splice[]): Float64Array {
  const growth = splices.reduce((sum, { start, end, inserted }) => sum + inserted.length - (end - start), 0)
  const column = new Float64Array(old.length + growth)
  let [read, written] = [0, 0]
  for (const { start, end, inserted } of splices) {
    column.set(old.subarray(read, start), written)
    column.set(inserted, written + start - read)
    written += start - read + inserted.length
    read = end
  }
  column.set(old.subarray(read), written)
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
