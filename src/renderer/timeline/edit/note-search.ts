import { noteAt, type Note } from '../../../core/model/pattern/notes'
import type { NoteLane } from '../../../core/model/pattern/pattern'
import { firstAfter, firstAtOrAfter, modulo } from '../../../core/util/numbers'

/** The note nearest in pitch that sounds at a time. A note counts as at least `slack.time` long. */
export function noteUnder(
  lane: NoteLane,
  time: number,
  pitch: number,
  slack: { time: number; pitch: number },
): Note | undefined {
  let best = -1
  let bestDistance = slack.pitch
  for (let index = firstAfter(lane.times, time) - 1; index >= 0; index--) {
    const distance = Math.abs(lane.pitches[index]! - pitch)
    if (distance >= bestDistance || lane.times[index]! + Math.max(lane.durations[index]!, slack.time) <= time)
      continue
    best = index
    bestDistance = distance
  }
  return best < 0 ? undefined : noteAt(lane, best)
}

/** The next note in order of time and then of its row's height, forwards (1) or backwards (−1). */
export function noteBeyond(
  lane: NoteLane,
  time: number,
  height: number,
  direction: number,
  heightOf = (pitch: number) => pitch,
): Note | undefined {
  const { times, pitches } = lane
  let best: Note | undefined
  let index = direction > 0 ? firstAtOrAfter(times, time) : firstAfter(times, time) - 1
  for (; times[index] !== undefined && (!best || times[index] === best.time); index += direction) {
    const own = heightOf(pitches[index]!)
    const passed = times[index] === time && (own - height) * direction <= 0
    if (!passed && (!best || (own - heightOf(best.pitch)) * direction < 0)) best = noteAt(lane, index)
  }
  return best
}

/** Where a note that quantising has moved is stored: the nearest one like it, around the loop's end too. */
export function storedTime(lane: NoteLane, heard: Note, loopLength: number): number {
  let best = heard.time
  let bestDistance = Infinity
  lane.times.forEach((time, index) => {
    if (lane.pitches[index] !== heard.pitch || lane.durations[index] !== heard.duration) return
    const apart = modulo(time - heard.time, loopLength)
    // Distance wraps, so a note a whole loop away, outside the loop window, would tie. The one inside is preferred.
    const distance = Math.min(apart, loopLength - apart) + Math.abs(time - heard.time) * 1e-6
    if (distance < bestDistance && Math.abs(time - heard.time) < loopLength)
      [best, bestDistance] = [time, distance]
  })
  return best
}
