import type { ControlLane, NoteLane } from '../../core/model/pattern/pattern'
import { laneRange } from '../../core/model/pattern/depth'
import { clamp } from '../../core/util/numbers'
import { fromFraction, toFraction, type Range } from '../../core/util/range'

// A lane's vertical axis. A depth runs from 0 at the lane's top to 1 at its bottom.

const PADDING = 0.08
const FEWEST_ROWS = 14
const SPARE_ROWS = 2

/** A control that a device's list names has the range from there. */
export interface ShownCurve extends ControlLane {
  readonly range?: Range
}

export function shownRange(lane: ShownCurve): Range {
  return lane.range ?? laneRange(lane)
}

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

interface Compass {
  readonly low: number
  readonly high: number
}

const compasses = new WeakMap<Float64Array, Compass>()

function compassOf({ pitches }: NoteLane): Compass {
  const known = compasses.get(pitches)
  if (known) return known
  let low = pitches[0] ?? 60
  let high = pitches[0] ?? 72
  for (let index = 1; index < pitches.length; index++) {
    const pitch = pitches[index]!
    if (pitch < low) low = pitch
    if (pitch > high) high = pitch
  }
  const compass = { low: Math.floor(low), high: Math.ceil(high) }
  compasses.set(pitches, compass)
  return compass
}

export function pitchRows(lane: NoteLane): PitchRows {
  const { low, high } = compassOf(lane)
  const used = high - low + 1
  const count = Math.max(FEWEST_ROWS, used + 2 * SPARE_ROWS)
  return { highest: high + Math.floor((count - used) / 2), count }
}

/** Gives the same rows while they have room, so that an edit does not move the notes from under the pointer. */
export function steadyRows(): (lane: NoteLane) => PitchRows {
  let shown: PitchRows | undefined
  return (lane) => {
    const { low, high } = compassOf(lane)
    if (shown && (lane.times.length === 0 || (high <= shown.highest && low > shown.highest - shown.count)))
      return shown
    shown = pitchRows(lane)
    return shown
  }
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
