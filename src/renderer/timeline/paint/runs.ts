import type { NoteLane } from '../../../core/model/pattern/pattern'
import { GrowingColumn } from '../../../core/util/columns'

type Runs = Pick<NoteLane, 'times' | 'durations' | 'pitches'>

const known = new WeakMap<NoteLane, Map<number, Runs>>()

/** The notes, with those of one pitch joined where less than `gap` parts them. Kept for each doubling of the gap. */
export function runsOf(lane: NoteLane, gap: number): Runs {
  const level = Math.floor(Math.log2(gap))
  const levels = known.get(lane) ?? new Map<number, Runs>()
  if (!levels.has(level)) {
    // A finer level has done most of the joining already.
    const finer = Math.max(...[...levels.keys()].filter((other) => other < level))
    levels.set(level, join(levels.get(finer) ?? lane, 2 ** level))
  }
  known.set(lane, levels)
  return levels.get(level)!
}

function join({ times, durations, pitches }: Runs, gap: number): Runs {
  const [starts, keys] = [new GrowingColumn(), new GrowingColumn()]
  const lengths: number[] = []
  const ends = new Float64Array(128).fill(-Infinity)
  const latest = new Uint32Array(128)
  const latestStart = new Float64Array(128)
  for (let index = 0; index < times.length; index++) {
    const time = times[index]!
    const key = Math.max(0, Math.min(127, (pitches[index]! + 0.5) | 0))
    if (time - ends[key]! >= gap) {
      latest[key] = lengths.push(0) - 1
      latestStart[key] = time
      starts.push(time)
      keys.push(key)
    }
    ends[key] = Math.max(ends[key]!, time + durations[index]!)
    lengths[latest[key]!] = ends[key]! - latestStart[key]!
  }
  return { times: starts.view(), durations: Float64Array.from(lengths), pitches: keys.view() }
}
