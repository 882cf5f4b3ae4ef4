// A curve as a hand made it: a rise, a fall, a rise. Two curves are alike where their strokes are.
import { partitionPoint } from '../../util/numbers'
import type { Curve } from './pattern'

/** Each stroke is tried against this many of the other curve's, either side of its own time. */
const NEIGHBOURS = 8
/** A loop is a circle, but of two equal ways round it, a stroke moves by the one that does not cross the seam. */
const SEAM_DETOUR = 1.5

/** A run in one direction, between two points of a curve. */
export interface CurveStroke {
  readonly first: number
  readonly last: number
  /** Negative for a fall. */
  readonly height: number
  /** When it is half done. */
  readonly time: number
}

export type StrokePair = readonly [CurveStroke, CurveStroke]

/** A turn of no more than `least` is a tremor, and part of the stroke that it lies in. */
export function strokesOf({ times, values }: Curve, least: number): CurveStroke[] {
  const strokes: CurveStroke[] = []
  const add = (first: number, last: number): void => {
    const height = values[last]! - values[first]!
    let middle = first
    while ((values[middle]! - values[first]!) / height < 0.5) middle++
    strokes.push({ first, last, height, time: times[middle]! })
  }
  let [first, furthest, sign] = [0, 0, 0]
  for (let index = 1; index < values.length; index++) {
    const moved = values[index]! - values[furthest]!
    if (moved * sign > 0) furthest = index
    else if (Math.abs(moved) > least) {
      if (sign !== 0) add(first, furthest)
      first = furthest
      furthest = index
      sign = Math.sign(moved)
    }
  }
  if (sign !== 0) add(first, furthest)
  return strokes
}

interface Chain {
  readonly likeness: number
  readonly pair: StrokePair
  readonly earlier: Chain | undefined
}

/** The pairs, in order, that are most alike in all. This is dynamic time warping, over strokes instead of points. */
export function pairStrokes(
  ours: readonly CurveStroke[],
  theirs: readonly CurveStroke[],
  length: number,
): StrokePair[] {
  const spacing = spacingOf(ours, theirs, length)
  /** At each index, the best chain that uses none of their strokes from there on. */
  const best: (Chain | undefined)[] = [undefined]
  for (const own of ours) {
    const nearest = partitionPoint(theirs.length, (index) => theirs[index]!.time < own.time)
    const from = Math.max(0, nearest - NEIGHBOURS)
    const to = Math.min(theirs.length, nearest + NEIGHBOURS)
    while (best.length <= to) best.push(best.at(-1))
    // Downwards, so that no chain uses `own` twice.
    for (let index = to - 1; index >= from; index--) {
      const other = theirs[index]!
      const earlier = best[index]
      const gain = likenessOf(own, other, Math.abs(own.time - other.time) / spacing)
      const likeness = gain + (earlier?.likeness ?? 0)
      if (gain > 0 && likeness > (best[index + 1]?.likeness ?? 0))
        best[index + 1] = { likeness, pair: [own, other], earlier }
    }
    for (let index = from + 1; index <= to; index++)
      if ((best[index - 1]?.likeness ?? 0) > (best[index]?.likeness ?? 0)) best[index] = best[index - 1]
  }
  const pairs: StrokePair[] = []
  for (let chain = best.at(-1); chain; chain = chain.earlier) pairs.push(chain.pair)
  return pairs.reverse()
}

/**
 * The two strokes of two loops that are most alike, from which the rest can be paired in order. `laps` is how many
 * lengths later the second has to be played in order to lie next to the first.
 */
export function likestPair(
  ours: readonly CurveStroke[],
  theirs: readonly CurveStroke[],
  length: number,
): { pair: StrokePair; laps: number } | undefined {
  const spacing = spacingOf(ours, theirs, length)
  const tallest = ours.toSorted((a, b) => Math.abs(b.height) - Math.abs(a.height)).slice(0, NEIGHBOURS)
  let [most, likest]: [number, ReturnType<typeof likestPair>] = [0, undefined]
  for (const own of tallest)
    for (const other of theirs) {
      const ownTime = own.time % length
      const otherTime = other.time % length
      const direct = Math.abs(ownTime - otherTime)
      const around = (length - direct) * SEAM_DETOUR
      // Of equals the earlier wins, so a peak that lies on the seam counts as being at the loop's start.
      const earliness = 1 - (ownTime + otherTime) / length / 100
      const likeness = likenessOf(own, other, Math.min(direct, around) / spacing) * earliness
      if (likeness <= most) continue
      const crossing = around < direct ? Math.sign(ownTime - otherTime) : 0
      most = likeness
      likest = {
        pair: [own, other],
        laps: crossing + Math.floor(own.time / length) - Math.floor(other.time / length),
      }
    }
  return likest
}

/** The time from one peak to the next, in the busier curve. */
function spacingOf(ours: readonly CurveStroke[], theirs: readonly CurveStroke[], length: number): number {
  return (2 * length) / Math.max(2, ours.length, theirs.length)
}

/** Large strokes count for most, and for half as much when they lie a whole peak apart. A rise is nothing like a fall. */
function likenessOf(one: CurveStroke, other: CurveStroke, peaksApart: number): number {
  return Math.sqrt(Math.max(0, one.height * other.height)) / (1 + peaksApart)
}
