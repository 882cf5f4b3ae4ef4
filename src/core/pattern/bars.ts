import { SAME_TIME } from '../clock/timer-queue'
import { firstAtOrAfter } from '../util/numbers'
import type { NoteLane } from './pattern'

/** How far ahead of a grid line, in beats, a note still belongs to it. */
export function earlyAllowance(grid: number): number {
  return Math.min(grid / 4, 0.2)
}

export function lineAtOrAfter(beat: number, grid: number): number {
  return Math.ceil((beat - SAME_TIME) / grid) * grid + 0
}

/** The grid line from which something played at `beat` counts. */
export function lineOf(beat: number, grid: number): number {
  return Math.floor((beat + earlyAllowance(grid)) / grid) * grid
}

/** Two notes of one pitch this close, in beats, are the same note played twice. */
const SAME_NOTE = 0.12

export function hasNoteNear({ times, pitches }: NoteLane, beat: number, pitch: number): boolean {
  return pitches
    .subarray(firstAtOrAfter(times, beat - SAME_NOTE), firstAtOrAfter(times, beat + SAME_NOTE))
    .includes(pitch)
}
