import type { ControlLane, NoteLane } from '../../core/model/pattern/pattern'
import { laneRange } from '../../core/model/pattern/depth'
import type { Instruments } from '../../core/model/sound/instruments'
import { clamp } from '../../core/util/numbers'
import { fromFraction, toFraction, type Range } from '../../core/util/range'
import type { Kit } from './kit'

// A lane's vertical axis. A `y` here is a fraction: it runs from 0 at the lane's top to 1 at its bottom.

const PADDING = 0.08
const FEWEST_ROWS = 14
const SPARE_ROWS = 2
const TALLEST_ROW = 19
const TEXT_PIXELS = 10
const DRUM_ROW = 14
/** Kick, snare and closed hat always have a row to draw in. */
const BASIC_DRUMS = 3

/** A control that a device's list names has the range from there. */
export interface ShownCurve extends ControlLane {
  readonly range?: Range
}

export function shownRange(lane: ShownCurve, instruments: Instruments): Range {
  return lane.range ?? laneRange(lane, instruments)
}

export function yOfValue(range: Range, value: number): number {
  return 1 - PADDING - toFraction(range, value) * (1 - 2 * PADDING)
}

export function valueAtY(range: Range, y: number): number {
  return fromFraction(range, (1 - PADDING - y) / (1 - 2 * PADDING))
}

/** One row for each pitch, from `highest` down. */
export interface PitchRows {
  readonly highest: number
  readonly count: number
  /** In a lane of drums, whose rows are in the kit's order: their keys, from the top. */
  readonly only?: readonly number[]
}

interface PitchRange {
  readonly low: number
  readonly high: number
}

const pitchRanges = new WeakMap<Float64Array, PitchRange>()
const usedKeys = new WeakMap<Float64Array, number[]>()

function pitchRangeOf({ pitches }: NoteLane): PitchRange {
  const known = pitchRanges.get(pitches)
  if (known) return known
  let low = pitches[0] ?? 60
  let high = pitches[0] ?? 72
  for (let index = 1; index < pitches.length; index++) {
    const pitch = pitches[index]!
    if (pitch < low) low = pitch
    if (pitch > high) high = pitch
  }
  const pitchRange = { low: Math.floor(low), high: Math.ceil(high) }
  pitchRanges.set(pitches, pitchRange)
  return pitchRange
}

/** The keys that a lane plays, highest first. */
export function usedPitches({ pitches }: NoteLane): number[] {
  let used = usedKeys.get(pitches)
  if (used) return used
  const isUsed = new Uint8Array(128)
  for (let index = 0; index < pitches.length; index++) isUsed[(pitches[index]! + 0.5) | 0] = 1
  usedKeys.set(pitches, (used = [...isUsed.keys()].filter((key) => isUsed[key]).reverse()))
  return used
}

export function pitchRows(lane: NoteLane, fewest = FEWEST_ROWS): PitchRows {
  const { low, high } = pitchRangeOf(lane)
  const used = high - low + 1
  const count = Math.max(fewest, used + 2 * SPARE_ROWS)
  return { highest: high + Math.floor((count - used) / 2), count }
}

/** A row for each drum that is played, and for others of the kit until there are `fewest`. */
export function drumRows(lane: NoteLane, { order, drums }: Kit, fewest = 0): PitchRows {
  const keys = new Set([...usedPitches(lane), ...drums.slice(0, BASIC_DRUMS)])
  for (const key of drums) if (keys.size < fewest) keys.add(key)
  const only = order.filter((key) => keys.has(key)).reverse()
  return { highest: only[0]!, count: only.length, only }
}

/**
 * Gives the same rows while they have room, so that an edit does not move the notes from under the pointer.
 * A tall lane has more rows.
 */
export function steadyRows(): (lane: NoteLane, height: number, kit?: Kit) => PitchRows {
  let shown: { readonly rows: PitchRows; readonly height: number; readonly kit?: Kit } | undefined
  return (lane, height, kit) => {
    if (shown?.height === height && shown.kit === kit && hasRoomFor(shown.rows, lane)) return shown.rows
    const rows = kit
      ? drumRows(lane, kit, Math.floor(height / DRUM_ROW))
      : pitchRows(lane, Math.max(FEWEST_ROWS, Math.floor(height / TALLEST_ROW) | 1))
    shown = { rows, height, kit }
    return rows
  }
}

function hasRoomFor({ highest, count, only }: PitchRows, lane: NoteLane): boolean {
  if (only) return usedPitches(lane).every((key) => only.includes(key))
  const { low, high } = pitchRangeOf(lane)
  return lane.times.length === 0 || (high <= highest && low > highest - count)
}

/** From the top. */
export function pitchesOf({ highest, count, only }: PitchRows): readonly number[] {
  return (
    only ?? Array.from({ length: count }, (_, row) => highest - row).filter((key) => key >= 0 && key < 128)
  )
}

/** The top of a pitch's name, in pixels. At the lane's edges it moves inwards, to stay whole. */
export function labelTop(rows: PitchRows, height: number, pitch: number): number {
  return clamp(yOfPitch(rows, pitch) * height - TEXT_PIXELS / 2, 0, height - TEXT_PIXELS)
}

/** As many of the wanted pitches as have room for a name, the first ones first. */
export function labelledPitches(rows: PitchRows, height: number, wanted: readonly number[]): number[] {
  const topOf = (pitch: number): number => labelTop(rows, height, pitch)
  const labelled: number[] = []
  for (const pitch of wanted) {
    const y = yOfPitch(rows, pitch)
    if (y > 0 && y < 1 && labelled.every((other) => Math.abs(topOf(other) - topOf(pitch)) >= TEXT_PIXELS))
      labelled.push(pitch)
  }
  return labelled
}

/** The middle of the pitch's row. A drum that has no row is at the top edge. */
export function yOfPitch({ highest, count, only }: PitchRows, pitch: number): number {
  if (!only) return (highest - pitch + 0.5) / count
  return Math.max(0, only.indexOf(Math.round(pitch)) + 0.5) / count
}

export function pitchAtY({ highest, count, only }: PitchRows, y: number): number {
  const row = Math.floor(y * count)
  return only ? only[clamp(row, 0, count - 1)]! : clamp(highest - row, 0, 127)
}

/** How many rows higher the pointer is at `to` than at `from`. */
export function rowsRisen({ count }: PitchRows, from: number, to: number): number {
  return Math.floor(from * count) - Math.floor(to * count)
}

/** The pitch that is so many rows higher. Above the top row of a lane of drums come those of `more` that have none. */
export function pitchAbove(
  { only }: PitchRows,
  pitch: number,
  rise: number,
  more: readonly number[] = [],
): number {
  if (!only) return clamp(pitch + rise, 0, 127)
  const keys = [...new Set([...only.toReversed(), ...more])]
  return rise === 0 ? pitch : keys[clamp(keys.indexOf(Math.round(pitch)) + rise, 0, keys.length - 1)]!
}

/** In CSS pixels: thick enough to see and to pick, however many rows there are. */
export function noteThickness({ count }: PitchRows, laneHeight: number): number {
  return clamp(laneHeight / count - 2, clamp(laneHeight / 18, 4, 7), 16)
}
