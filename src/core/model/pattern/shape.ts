import { sameItems } from '../../util/objects'
import { splicePoints, pointsOf } from './curves'
import { justBefore } from './instants'
import { loopSpan, type Lane, type Pattern } from './pattern'
import { ShapedCurve } from './shaped-curve'
import { ShapedNotes } from './shaped-notes'
import { gridOf, type Shaping } from './quantise'

const cache = new WeakMap<Lane, { readonly ingredients: readonly unknown[]; readonly lane: Lane }>()

/** A whole lane as it is heard, for drawing. The result is cached, and is `lane` itself when nothing changes it. */
export function shapeLane<Kind extends Lane>(pattern: Pattern, lane: Kind, shaping: Shaping): Kind
export function shapeLane(pattern: Pattern, lane: Lane, shaping: Shaping): Lane {
  const span = loopSpan(pattern, lane)
  if (lane.kind === 'notes' && gridOf(pattern, shaping)) {
    const shaped = new ShapedNotes(pattern, lane, shaping)
    return cached(lane, shaped.ingredients, () => shaped.wholeLane())
  }
  if (lane.kind !== 'control') return lane
  const shaped = new ShapedCurve(pattern, lane, shaping)
  if (shaped.isAsStored) return lane
  const inside = { start: span.start, end: justBefore(span.end) }
  return cached(lane, shaped.ingredients, () => splicePoints(lane, inside, pointsOf(shaped.within(span))))
}

function cached(lane: Lane, ingredients: readonly unknown[], make: () => Lane): Lane {
  if (!sameItems(cache.get(lane)?.ingredients ?? [], ingredients))
    cache.set(lane, { ingredients, lane: make() })
  return cache.get(lane)!.lane
}
