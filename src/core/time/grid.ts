import type { Clock } from './clock'
import { SAME_TIME, type Timer } from './timer-queue'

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

export interface GridTimer extends Timer {
  readonly beat: number
}

/** Waits for the next multiple of `grid` beats, and finds the next one again if the beat jumps meanwhile. */
export function onNextLine(clock: Clock, grid: number, callback: (beat: number) => void): GridTimer {
  let timer: Timer | undefined
  const plan = (): void => {
    timer?.cancel()
    waiting.beat = lineAtOrAfter(clock.beat, grid)
    timer = clock.atBeat(waiting.beat, () => {
      stopListening()
      callback(waiting.beat)
    })
  }
  const stopListening = clock.jumped.listen(plan)
  const waiting = {
    beat: 0,
    cancel: (): void => {
      stopListening()
      timer?.cancel()
    },
  }
  plan()
  return waiting
}
