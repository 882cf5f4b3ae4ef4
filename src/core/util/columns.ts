// Plain loops, because `Float64Array.from` is many times slower on a long column.

export function makeColumn(length: number, valueAt: (index: number) => number): Float64Array {
  const column = new Float64Array(length)
  for (let index = 0; index < length; index++) column[index] = valueAt(index)
  return column
}

/** The values at `indices`, in their order. */
export function pickValues(column: Float64Array, indices: readonly number[]): Float64Array {
  const picked = new Float64Array(indices.length)
  for (let index = 0; index < indices.length; index++) picked[index] = column[indices[index]!]!
  return picked
}

export function sameValues(a: Float64Array, b: Float64Array): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false
  return a.length === b.length
}

/** The least and the greatest value; nothing for an empty column. */
export function extremesOf(column: Float64Array): number[] {
  let [least, greatest] = [Infinity, -Infinity]
  for (let index = 0; index < column.length; index++) {
    least = Math.min(least, column[index]!)
    greatest = Math.max(greatest, column[index]!)
  }
  return column.length > 0 ? [least, greatest] : []
}

export function indicesWhere(length: number, accepts: (index: number) => boolean): number[] {
  const indices: number[] = []
  for (let index = 0; index < length; index++) if (accepts(index)) indices.push(index)
  return indices
}

/** Equal values keep their order. It takes about one pass if the values are nearly in order. */
export function sortedIndices(values: Float64Array): number[] {
  return indicesWhere(values.length, () => true).sort((a, b) =>
    values[a]! < values[b]! ? -1 : values[a]! > values[b]! ? 1 : 0,
  )
}

export function joinColumns(first: Float64Array, second: Float64Array): Float64Array {
  const joined = new Float64Array(first.length + second.length)
  joined.set(first)
  joined.set(second, first.length)
  return joined
}

/** An append-only list of numbers, whose views cost nothing. */
export class GrowingColumn {
  length = 0
  private buffer = new Float64Array(64)

  push(value: number): void {
    if (this.length === this.buffer.length) {
      const larger = new Float64Array(this.length * 2)
      larger.set(this.buffer)
      this.buffer = larger
    }
    this.buffer[this.length++] = value
  }

  /** The values so far. It shares memory with the column, and later pushes leave it as it is. */
  view(): Float64Array {
    return this.buffer.subarray(0, this.length)
  }
}
