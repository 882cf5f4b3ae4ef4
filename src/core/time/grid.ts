import { SAME_TIME } from './timer-queue'

/** Less than a sixteenth, since a note on the last sixteenth of a bar belongs to that bar. */
const MOST_EARLY_BEATS = 0.2

/** How long after a grid line, in beats, a press or the end of a movement still counts for it: a quarter of a beat. */
export function lateAllowance(grid: number): number {
  return Math.min(grid, 1) / 4
}

/** How far ahead of a grid line, in beats, a note still belongs to it. */
export function earlyAllowance(grid: number): number {
  return Math.min(grid / 4, MOST_EARLY_BEATS)
}

export function lineAtOrAfter(beat: number, grid: number): number {
  return Math.ceil((beat - SAME_TIME) / grid) * grid + 0
}

/** The line that a press at `beat` is meant for: the one just passed if it is only late, or else the next. */
export function lineAimedAt(beat: number, grid: number): number {
  return lineAtOrAfter(beat - lateAllowance(grid), grid)
}

/** The grid line from which something played at `beat` counts. */
export function lineOf(beat: number, grid: number): number {
  return Math.floor((beat + earlyAllowance(grid)) / grid) * grid
}
