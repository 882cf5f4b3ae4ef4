import type { NoteLane } from '../../core/pattern/pattern'
import { clamp } from '../../core/util/numbers'
import { fromFraction, toFraction, type Range } from '../../core/util/range'

// A lane's vertical axis. A depth runs from 0 at the lane's top to 1 at its bottom.

const PADDING = 0.08
const FEWEST_ROWS = 14
const SPARE_ROWS = 2

export function depthOfValue(range: Range, value: number): number {
  return 1 - PADDING - toFraction(range, value) * (1 - 2 * PADDING)
}

export function valueAtDepth(range: Range, depth: number): number {
  return fromFraction(range, (1 - PADDING - depth) / (1 - 2 * PADDING))
}

/** One row for each pitch, from `highest` down. */
export interface PitchRows {
  readonly highest: number
  readonly count: number
}

const knownRows = new WeakMap<Float64Array, PitchRows>()

export function pitchRows({ pitches }: NoteLane): PitchRows {
  let rows = knownRows.get(pitches)
  if (rows) return rows
  let low = pitches[0] ?? 60
  let high = pitches[0] ?? 72
  for (let index = 1; index < pitches.length; index++) {
    const pitch = pitches[index]!
    if (pitch < low) low = pitch
    if (pitch > high) high = pitch
  }
  const used = Math.ceil(high) - Math.floor(low) + 1
  const count = Math.max(FEWEST_ROWS, used + 2 * SPARE_ROWS)
  rows = { highest: Math.ceil(high) + Math.floor((count - used) / 2), count }
  knownRows.set(pitches, rows)
  return rows
}

/** The middle of the pitch's row. */
export function depthOfPitch({ highest, count }: PitchRows, pitch: number): number {
  return (highest - pitch + 0.5) / count
}

export function pitchAtDepth({ highest, count }: PitchRows, depth: number): number {
  return clamp(highest - Math.floor(depth * count), 0, 127)
}

/** In CSS pixels: thick enough to see and to pick, however many rows there are. */
export function noteThickness({ count }: PitchRows, laneHeight: number): number {
  return clamp(laneHeight / count - 1, clamp(laneHeight / 18, 4, 7), 18)
}
