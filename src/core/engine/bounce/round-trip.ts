import { MAX_ROUND_TRIP_MS } from '../../model/hardware/device'
import { firstAtOrAfter } from '../../util/numbers'

/** The level of a sound over time, in short steps. */
export interface LevelCurve {
  readonly times: ArrayLike<number>
  readonly peaks: ArrayLike<number>
}

/** −54 dBFS. */
const FAINTEST = 0.002
/** What sounded this long before a note is the background that the note has to stand out from. */
const BACKGROUND_SECONDS = 0.1
const SHARE_OF_PEAK = 0.05
/** Most notes have to agree this closely, or it was something else that sounded. */
const AGREEMENT_SECONDS = 0.025

/** The median time from a note to its sound, and the range of those times. Null unless most notes came back alike. */
export function findRoundTrip(
  curve: LevelCurve,
  noteTimes: readonly number[],
): { seconds: number; spread: number } | null {
  const delays = noteTimes.flatMap((time) => delayOf(curve, time) ?? []).sort((a, b) => a - b)
  const seconds = (delays[(delays.length - 1) >> 1]! + delays[delays.length >> 1]!) / 2
  const agreeing = delays.filter((delay) => Math.abs(delay - seconds) <= AGREEMENT_SECONDS)
  if (agreeing.length <= noteTimes.length / 2) return null
  return { seconds, spread: agreeing.at(-1)! - agreeing[0]! }
}

function delayOf({ times, peaks }: LevelCurve, time: number): number | undefined {
  const peaksBetween = (start: number, end: number): number[] =>
    Array.prototype.slice.call(peaks, firstAtOrAfter(times, start), firstAtOrAfter(times, end))
  const background = Math.max(0, ...peaksBetween(time - BACKGROUND_SECONDS, time))
  const after = peaksBetween(time, time + MAX_ROUND_TRIP_MS / 1000)
  const highest = Math.max(0, ...after)
  if (highest < Math.max(FAINTEST, 2 * background)) return undefined
  const threshold = Math.max(1.5 * background, SHARE_OF_PEAK * highest)
  return times[firstAtOrAfter(times, time) + after.findIndex((peak) => peak > threshold)]! - time
}
