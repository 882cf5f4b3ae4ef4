import type { Span } from '../../../core/model/pattern/pattern'
import { firstAtOrAfter } from '../../../core/util/numbers'

interface Extremes {
  readonly lows: Float64Array
  readonly highs: Float64Array
}

const BLOCK = 16
const summaries = new WeakMap<Float64Array, Extremes>()

/** For each edge between `count` columns across the view, the index of the first event at or after it. */
export function columnEdges(times: Float64Array, { start, end }: Span, count: number): Uint32Array {
  const edges = new Uint32Array(count + 1)
  edges[0] = firstAtOrAfter(times, start)
  let stride = 1
  for (let edge = 1; edge <= count; edge++) {
    const time = start + ((end - start) * edge) / count
    // Neighbouring columns hold about as many events, so a search from one stride on stays in the cache.
    let low = edges[edge - 1]!
    let high = low + stride
    for (; high < times.length && times[high]! < time; stride *= 2) {
      low = high
      high += stride
    }
    high = Math.min(high, times.length)
    while (low < high && times[high - 1]! >= time) {
      const middle = (low + high) >>> 1
      if (times[middle]! < time) low = middle + 1
      else high = middle
    }
    edges[edge] = high
    stride = high - edges[edge - 1]! + 1
  }
  return edges
}

/** The lowest and highest value that a curve holds in each column, so that no peak is lost however brief. */
export function columnExtremes(values: Float64Array, edges: Uint32Array, before: number): Extremes {
  const blocks = summaryOf(values)
  const raw = { lows: values, highs: values }
  const columns = emptyExtremes(edges.length - 1)
  for (let column = 0; column < edges.length - 1; column++) {
    const first = edges[column]!
    const rest = edges[column + 1]!
    columns.lows[column] = columns.highs[column] = first > 0 ? values[first - 1]! : before
    const firstBlock = Math.ceil(first / BLOCK)
    const restBlock = Math.max(firstBlock, Math.floor(rest / BLOCK))
    widen(columns, column, raw, first, Math.min(rest, firstBlock * BLOCK))
    widen(columns, column, blocks, firstBlock, restBlock)
    widen(columns, column, raw, restBlock * BLOCK, rest)
  }
  return columns
}

/** The extremes of each whole block of values. */
function summaryOf(values: Float64Array): Extremes {
  const known = summaries.get(values)
  if (known) return known
  const raw = { lows: values, highs: values }
  const blocks = emptyExtremes(Math.floor(values.length / BLOCK))
  for (let block = 0; block < blocks.lows.length; block++)
    widen(blocks, block, raw, block * BLOCK, (block + 1) * BLOCK)
  summaries.set(values, blocks)
  return blocks
}

function emptyExtremes(count: number): Extremes {
  return { lows: new Float64Array(count).fill(Infinity), highs: new Float64Array(count).fill(-Infinity) }
}

function widen(into: Extremes, place: number, { lows, highs }: Extremes, first: number, rest: number): void {
  let low = into.lows[place]!
  let high = into.highs[place]!
  for (let index = first; index < rest; index++) {
    if (lows[index]! < low) low = lows[index]!
    if (highs[index]! > high) high = highs[index]!
  }
  into.lows[place] = low
  into.highs[place] = high
}
