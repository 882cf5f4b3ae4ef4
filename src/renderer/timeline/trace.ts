// A gesture's passes can differ, and need not keep to its loop. So it is drawn by asking the engine's own functions
// what is heard at each pixel.
import { isLayer } from '../../core/model/pattern/layers'
import type { Direction } from '../../core/model/pattern/motion'
import { lanePlace, type LaneStart, type Pass } from '../../core/model/pattern/passes'
import {
  DEFAULT_LANE_SETTINGS,
  spanLength,
  type ControlLane,
  type Lane,
  type NoteLane,
  type Pattern,
  type Span,
} from '../../core/model/pattern/pattern'
import { GrowingColumn } from '../../core/util/columns'
import { firstAtOrAfter } from '../../core/util/numbers'
import { passesIn, type Course } from './repeats'

/** A control's value at each moment. */
export type Follower = (moment: number) => number | undefined

/** What a lane gives on one pass, at each position in the pattern. */
export type PassReader = (pass: Pass) => Follower

const MOST_PASSES = 1000

/** Whether every pass of a lane is its own curve, where that lies in the pattern. */
export function playsAsStored(lane: Lane): boolean {
  const { trigger, speed, phase, fade } = lane.settings
  const isPlain = !isLayer(lane) && !trigger && speed === 1 && phase === 0 && fade === 0
  return lane.kind !== 'control' || (isPlain && lane.takes.length === 0)
}

/** Follows a lane by its loop's travel. */
export function followLane(
  pattern: Pattern,
  lane: ControlLane,
  direction: Direction,
  reading: PassReader,
  startAt: (travel: number) => LaneStart,
): Follower {
  const read = new Map<number, Follower>()
  return (travel) => {
    const { pass, position } = lanePlace(pattern, lane, direction, travel, startAt(travel))
    if (direction === 'oneShot' && !lane.settings.trigger && pass.number !== 0) return undefined
    if (!read.has(pass.number)) read.set(pass.number, reading(pass))
    return read.get(pass.number)!(position)
  }
}

/** When the notes of a loop begin, in order. A `pitch` of null is any. */
export function onsetsIn(view: Span, lane: NoteLane, course: Course, pitch: number | null): number[] {
  const onsets: number[] = []
  for (const { place, source, mirrored } of passesIn(view, course, MOST_PASSES) ?? []) {
    const first = mirrored ? 0 : firstAtOrAfter(lane.times, source.start)
    for (let note = first; lane.times[note]! < source.end; note++) {
      if (pitch !== null && Math.round(lane.pitches[note]!) !== pitch) continue
      const time = lane.times[note]!
      const into = mirrored ? source.end - time - lane.durations[note]! : time - source.start
      if (into >= 0 && into < spanLength(source)) onsets.push(place.start + into / course.motion.speed)
    }
  }
  return onsets.sort((a, b) => a - b)
}

/** A lane like `like`, with what `follower` does at `count` moments across the view. */
export function trace<Like extends ControlLane>(
  like: Like,
  view: Span,
  count: number,
  follower: Follower,
): Like {
  const [times, values] = [new GrowingColumn(), new GrowingColumn()]
  let held: number | undefined
  for (let index = 0; index < count; index++) {
    const value = follower(view.start + (spanLength(view) * (index + 0.5)) / count)
    if (value === undefined || value === held) continue
    times.push(view.start + (spanLength(view) * index) / count)
    values.push((held = value))
  }
  const settings = { ...DEFAULT_LANE_SETTINGS, muted: like.settings.muted }
  return { ...like, settings, times: times.view(), values: values.view(), initial: values.view()[0] ?? null }
}
