// What the selected slot's lane shows of a gesture that does not play as it is stored.
import { isLayer } from '../../core/model/pattern/layers'
import { runsBackwards } from '../../core/model/pattern/motion'
import { FIRST_PASS } from '../../core/model/pattern/passes'
import { spanLength, type ControlLane, type Pattern, type Span } from '../../core/model/pattern/pattern'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { distancesOf, heardLane, valuesOf, withBlend } from './heard'
import { followOnBeats, followSum, loopOf, startOf } from './on-beats'
import { shownRange, type ShownCurve } from './scales'
import { followLane, trace, type Follower, type PassReader } from './trace'
import { viewport } from './viewport.svelte'

/** Between the points of a line. */
const HEARD_PIXELS = 1.5
const FAINT_PIXELS = 4

export interface GesturePicture {
  readonly heard: ShownCurve
  /** The lane and its takes, where they differ from what is heard. */
  readonly behind: readonly ShownCurve[]
}

/** What the playhead crosses in one lap: the loop, or a lane that is longer. */
export function lapSpan(): Span {
  return { start: viewport.loop.start, end: viewport.lanesEnd }
}

/**
 * What is heard as the playhead crosses the lane on one of its laps. A triggered lane is drawn from its note on.
 * The result draws whatever is in view, so that zooming blends nothing again.
 */
export function traceLap(pattern: Pattern, lane: ControlLane, lap: number): () => GesturePicture {
  const slot = { ...selection.slot, pattern }
  const loop = loopOf(selection.number, slot, selection.status)
  const span = lapSpan()
  const beatOf = (time: number): number => {
    const { at, travel, speed } = loop.motion
    const into = runsBackwards(slot.direction, lap) ? span.end - time : time - span.start
    return at + (lap * spanLength(span) + into - travel) / speed
  }
  const ends = [beatOf(span.start), beatOf(span.end)]
  const beats = lane.settings.trigger ? undefined : { start: Math.min(...ends), end: Math.max(...ends) }
  const follow = (reading: PassReader): Follower => {
    if (beats) return followOnBeats(loop, lane, beats, reading)
    const { firstPass, struck } = startOf(loop, lane)
    const start = { firstPass, struck: struck ?? loop.motion.travel }
    const follower = followLane(pattern, lane, slot.direction, reading, () => start)
    return (time) => follower(start.struck + time - span.start)
  }

  const stored = heardLane(slot, pattern, lane)
  const like = { ...stored, range: shownRange(stored, session.declared) }
  const unheard = valuesOf(slot, withBlend(lane, 0))(FIRST_PASS)
  const draw = (follower: Follower, pixels: number): ShownCurve =>
    trace(like, viewport.view, Math.ceil(viewport.width / pixels), (time) =>
      time < span.start || time >= span.end ? unheard(time) : follower(beats ? beatOf(time) : time),
    )

  const own = follow(valuesOf(slot, lane))
  const differs = lane.takes.length > 0 || lane.settings.fade > 0
  const takes = differs
    ? [lane, ...lane.takes].map((_, blend) => follow(valuesOf(slot, withBlend(lane, blend))))
    : []
  const heard = isLayer(lane) ? followSum(loop, lane, follow(distancesOf(slot, lane)), beats) : own
  const behind = isLayer(lane) && !differs ? [own] : takes
  return () => ({ heard: draw(heard, HEARD_PIXELS), behind: behind.map((take) => draw(take, FAINT_PIXELS)) })
}
