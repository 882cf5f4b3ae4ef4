import { SAME_TIME } from '../time/timer-queue'
import { modulo } from '../util/numbers'

// Arithmetic on the grid of beats. Everything here is in beats.

const FINEST_DENOMINATOR = 1000
/** Divisible by the denominators that rhythms use: 64, 9, 125 and 7. */
const TICKS_PER_BEAT = 504_000

/** Removes the rounding error from a beat that is meant to be a simple fraction, so that it never adds up. */
export function snapBeat(beat: number): number {
  const nearest = Math.round(beat * TICKS_PER_BEAT) / TICKS_PER_BEAT
  return Math.abs(nearest - beat) <= SAME_TIME ? nearest : beat
}

/** The first of `offset + k × step` that is later than `beat`. */
export function gridAfter(beat: number, step: number, offset = 0): number {
  return snapBeat((Math.floor((beat - offset + SAME_TIME) / step) + 1) * step + offset)
}

export function gridAtOrAfter(beat: number, step: number, offset = 0): number {
  return snapBeat(Math.ceil((beat - offset - SAME_TIME) / step) * step + offset)
}

/** For `nextbeat`. A count that is no simple fraction implies no grid, and is waited whole. */
export function beatsToNext(beat: number, count: number): number {
  if (count === 0) return 0
  for (let denominator = 1; denominator <= FINEST_DENOMINATOR; denominator++) {
    const numerator = Math.round(count * denominator)
    if (numerator > 0 && Math.abs(numerator / denominator - count) <= SAME_TIME)
      return (Math.floor((beat + SAME_TIME) * denominator) + numerator) / denominator - beat
  }
  return count
}

/** For `onbeat`. */
export function beatsToPlace(beat: number, place: number, barLength: number): number {
  const wait = modulo(place - beat, barLength)
  return wait <= SAME_TIME || barLength - wait <= SAME_TIME ? 0 : wait
}

/** The element of [start, end) that a fractional index stands for. */
export function elementAt(index: number, start: number, end: number): number {
  return start + Math.floor(modulo(index - start + SAME_TIME, end - start))
}
