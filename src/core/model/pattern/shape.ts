import { Memo } from '../../util/memo'
import { splicePoints, pointsOf } from './curves'
import { justBefore } from './instants'
import { loopSpan, type Lane, type Pattern } from './pattern'
import { ShapedCurve } from './shaped-curve'
import { ShapedNotes } from './shaped-notes'
import { gridOf, type Shaping } from './quantise'

const shapedLanes = new Memo<Lane, Lane>()

/** A whole lane as it is heard, for drawing. The result is cached, and is `lane` itself when nothing changes it. */
export function shapeLane<Kind extends Lane>(pattern: Pattern, lane: Kind, shaping: Shaping): Kind
export function shapeLane(pattern: Pattern, lane: Lane, shaping: Shaping): Lane {
  const span = loopSpan(pattern, lane)
  if (lane.kind === 'notes' && gridOf(pattern, shaping)) {
    const shaped = new ShapedNotes(pattern, lane, shaping)
    return shapedLanes.get(lane, shaped.ingredients, () => shaped.wholeLane())
  }
  if (lane.kind !== 'control') return lane
  const shaped = new ShapedCurve(pattern, lane, shaping)
  if (shaped.isAsStored) return lane
  const inside = { start: span.start, end: justBefore(span.end) }
  return shapedLanes.get(lane, shaped.ingredients, () =>
    splicePoints(lane, inside, pointsOf(shaped.within(span))),
  )
}
