import type { Span } from '../../../core/pattern/pattern'
import { firstAtOrAfter } from '../../../core/util/numbers'

/** For each edge between `count` columns across the view, the index of the first event at or after it. */
export function columnEdges(times: Float64Array, { start, end }: Span, count: number): Uint32Array {
  return new Uint32Array(count + 1).map((_, edge) =>
    firstAtOrAfter(times, start + ((end - start) * edge) / count),
  )
}

/** The lowest and highest value that a curve holds in each column, so that no peak is lost however brief. */
export function columnExtremes(
  values: Float64Array,
  edges: Uint32Array,
  before: number,
): { lows: Float64Array; highs: Float64Array } {
  const lows = new Float64Array(edges.length - 1)
  const highs = new Float64Array(edges.length - 1)
  for (let column = 0; column < lows.length; column++) {
    const first = edges[column]!
    const rest = edges[column + 1]!
    let low = first > 0 ? values[first - 1]! : before
    let high = low
    for (let index = first; index < rest; index++) {
      const value = values[index]!
      if (value < low) low = value
      if (value > high) high = value
    }
    lows[column] = low
    highs[column] = high
  }
  return { lows, highs }
}
