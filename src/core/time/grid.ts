import type { Clock } from './clock'
import { SAME_TIME, type Timer } from './timer-queue'

/** A launch this late still counts for the line just passed. */
export const LATE_LAUNCH_SECONDS = 0.06
const MOST_EARLY_BEATS = 0.2

/** How far ahead of a grid line, in beats, a note still belongs to it. */
export function earlyAllowance(grid: number): number {
  return Math.min(grid / 4, MOST_EARLY_BEATS)
}

export function lineAtOrAfter(beat: number, grid: number): number {
  return Math.ceil((beat - SAME_TIME) / grid) * grid + 0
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
