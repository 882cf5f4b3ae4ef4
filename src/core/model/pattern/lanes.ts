import { laneKey, loopSpan, type Lane, type Pattern } from './pattern'

export function findLane(pattern: Pattern, key: string): Lane | undefined {
  return pattern.lanes.find((lane) => laneKey(lane) === key)
}

/** Replaces the lane with the same key, or adds it: notes above controls. */
export function putLane(pattern: Pattern, lane: Lane): Pattern {
  const key = laneKey(lane)
  const index = pattern.lanes.findIndex((other) => laneKey(other) === key)
  if (index >= 0) return { ...pattern, lanes: pattern.lanes.with(index, lane) }
  const place =
    lane.kind === 'notes' ? pattern.lanes.findLastIndex((other) => other.kind === 'notes') + 1 : Infinity
  return { ...pattern, lanes: pattern.lanes.toSpliced(place, 0, lane) }
}

/** Grows a pattern behind its window, so that a lane which is longer than the loop has room for events. */
export function makeRoomForLanes(pattern: Pattern): Pattern {
  const length = Math.max(pattern.length, ...pattern.lanes.map((lane) => loopSpan(pattern, lane).end))
  return length > pattern.length ? { ...pattern, length, window: loopSpan(pattern) } : pattern
}

/** Whether it matters which pass the loop is on: with its own length or speed a lane is somewhere else on each. */
export function drifts({ settings: { length, speed, vary } }: Lane): boolean {
  return length !== null || speed !== 1 || vary > 0
}

export function hasDriftingLanes({ lanes }: Pattern): boolean {
  return lanes.some(drifts)
}

/** Such a pattern is what Keep turning makes in a slot of its own. */
export function holdsOnlyKnobLoops({ lanes }: Pattern): boolean {
  return lanes.every((lane) => lane.kind === 'control' && lane.settings.length !== null)
}
