// All slots lays every loop along the clock's beats, a page of bars at a time.
import { cycleOf, type Motion } from '../../core/model/pattern/motion'
import type { SlotData } from '../../core/model/set/slot'
import { beatAt, type ClockOrigin } from '../../core/time/clock'

const FEWEST_BARS = 4
const MOST_BARS = 32

/** In bars: whole passes of the longest loop, as it is heard. A free loop is on no bar, so it only doubles the page. */
export function pageBars(slots: readonly SlotData[], bar: number, bpm: number): number {
  const barsOf = ({ pattern, direction, speed }: SlotData): number => {
    if (!pattern) return 1
    const length = cycleOf(pattern, direction) / speed / bar
    return pattern.unit === 'beats'
      ? Math.ceil(length - 1e-6)
      : 2 ** Math.ceil(Math.log2((length * bpm) / 60))
  }
  const longest = Math.max(1, ...slots.map(barsOf))
  return Math.min(MOST_BARS, longest * Math.ceil(FEWEST_BARS / longest))
}

/** The same motion, with its travel told by the beat. A free loop's holds for as long as the tempo does. */
export function alongBeats(motion: Motion, origin: ClockOrigin): Motion {
  if (motion.unit === 'beats') return motion
  return { ...motion, unit: 'beats', at: beatAt(origin, motion.at), speed: (motion.speed * 60) / origin.bpm }
}
