import { clamp } from '../util/numbers'
import { MAX_TEMPO, MIN_TEMPO } from './clock'

const LONGEST_GAP_SECONDS = 2.5
const TAPS_AVERAGED = 8

/** Works out a tempo from a series of taps. */
export class TapTempo {
  private taps: number[] = []

  /** The tempo so far, to a tenth; undefined for the first tap of a series. */
  tap(time: number): number | undefined {
    const gap = time - (this.taps.at(-1) ?? -Infinity)
    this.taps = gap > LONGEST_GAP_SECONDS ? [time] : [...this.taps, time].slice(-TAPS_AVERAGED)
    const span = time - this.taps[0]!
    if (span <= 0) return undefined
    return clamp(Math.round((600 * (this.taps.length - 1)) / span) / 10, MIN_TEMPO, MAX_TEMPO)
  }
}
