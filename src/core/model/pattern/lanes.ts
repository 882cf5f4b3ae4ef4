import { sameItems, withoutUndefined } from '../../util/objects'
import { isLayer } from './layers'
import { laneKey, loopSpan, type ControlLane, type Lane, type Pattern } from './pattern'
import { targetKey, type ControlTarget } from './target'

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

/** The lane that says where a control is, beneath any layers. */
export function findCentreLane(pattern: Pattern, target: ControlTarget): ControlLane | undefined {
  const lane = findLane(pattern, targetKey(target))
  return lane?.kind === 'control' && !isLayer(lane) ? lane : undefined
}

/** Puts in a new curve. A layer goes beside what is there, and any other replaces its control's centre lane. */
export function placeCurve(pattern: Pattern, lane: ControlLane): Pattern {
  const old = !isLayer(lane) && findCentreLane(pattern, lane.target)
  const lanes = old ? pattern.lanes.with(pattern.lanes.indexOf(old), lane) : [...pattern.lanes, lane]
  return numberLayers({ ...pattern, lanes })
}

/** Makes the layers' keys differ. A centre lane has no number, and a layer keeps its key unless that is taken. */
export function numberLayers(pattern: Pattern): Pattern {
  const needsNone = (lane: Lane): boolean => !isLayer(lane) && !(lane as ControlLane).layer
  if (pattern.lanes.every(needsNone)) return pattern
  const lanes = pattern.lanes.map((lane) =>
    isLayer(lane) || needsNone(lane) ? lane : withoutUndefined({ ...lane, layer: undefined }),
  )
  const taken = new Set(lanes.filter(needsNone).map(laneKey))
  for (const [index, lane] of lanes.entries()) {
    if (!isLayer(lane)) continue
    for (let layer = 2; taken.has(laneKey(lanes[index]!)); layer++)
      lanes[index] = { ...(lane as ControlLane), layer }
    taken.add(laneKey(lanes[index]!))
  }
  return sameItems(lanes, pattern.lanes) ? pattern : { ...pattern, lanes }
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
