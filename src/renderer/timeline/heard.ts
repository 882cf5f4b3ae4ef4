import { controlNames, controlOfLane, joinLanes, lanesOfControl } from '../../core/model/named-lanes'
import { valueBefore } from '../../core/model/pattern/curves'
import { shapeValue } from '../../core/model/pattern/depth'
import { layerDistance } from '../../core/model/pattern/layers'
import type { SeededShaping } from '../../core/model/pattern/quantise'
import { heardCurve } from '../../core/model/pattern/heard-curve'
import { FIRST_PASS, type Pass } from '../../core/model/pattern/passes'
import type { ControlLane, Lane, Pattern } from '../../core/model/pattern/pattern'
import { putLane } from '../../core/model/pattern/lanes'
import { shapeLane } from '../../core/model/pattern/shape'
import { isContinuous } from '../../core/model/pattern/target'
import type { SlotData } from '../../core/model/set/slot'
import { firstAfter, interpolate } from '../../core/util/numbers'
import { sameItems } from '../../core/util/objects'
import { toFraction } from '../../core/util/range'
import { session } from '../state/session.svelte'
import { slopeTime } from './paint/sweep'
import { shownRange, type ShownCurve } from './scales'
import type { Follower, PassReader } from './trace'

/** Caches a named control's joined lane, by the first of the lanes that went into it. */
const joined = new WeakMap<ControlLane, { readonly recipe: readonly unknown[]; readonly lane: ShownCurve }>()

function shapingOf({ quantise, closeSeam, freeGrid }: SlotData): SeededShaping {
  const [instruments, { seed }] = [session.declared, session.set]
  return { quantise, closeSeam, freeGrid, bpm: session.live.transport.tempo, instruments, seed }
}

/** The values that a lane plays. */
export function valuesOf(slot: SlotData, lane: ControlLane): PassReader {
  const instruments = session.declared
  return (pass) => {
    const curve = heardLane(slot, slot.pattern!, lane, pass)
    return readCurve(curve, slot.pattern!.unit, (value) => shapeValue(curve, value, instruments))
  }
}

/** What a layer adds, in knob travel. */
export function distancesOf(slot: SlotData, lane: ControlLane): PassReader {
  const shaping = shapingOf(slot)
  const pattern = slot.pattern!
  return (pass) =>
    readCurve(heardCurve(pattern, lane, shaping, pass), pattern.unit, (value) =>
      layerDistance(lane, value, shaping.instruments),
    )
}

/** Along the slopes that it is drawn with. The steps of two curves would make their sum look ragged. */
function readCurve(curve: ShownCurve, unit: Pattern['unit'], convert: (value: number) => number): Follower {
  const instruments = session.declared
  const { times, values } = curve
  const [range, glides] = [shownRange(curve, instruments), isContinuous(curve.target, instruments)]
  const level = (index: number): number =>
    toFraction(range, valueBefore(curve, Math.min(index, times.length))!)
  return (position) => {
    const next = firstAfter(times, position)
    const held = valueBefore(curve, next)
    if (held === undefined) return undefined
    if (!glides || next === times.length) return convert(held)
    const [before, from, to, after] = [level(next - 1), level(next), level(next + 1), level(next + 2)]
    const slope = slopeTime(unit, times[next]! - (times[next - 1] ?? 0), [
      from - before,
      to - from,
      after - to,
    ])
    const along = 1 - (times[next]! - position) / slope
    return convert(along > 0 ? interpolate(held, values[next]!, along) : held)
  }
}

/** The lane as it would be with one take or blend on every pass. */
export function withBlend(lane: ControlLane, blend: number): ControlLane {
  return { ...lane, settings: { ...lane.settings, blend, vary: 0, fade: 0 } }
}

/**
 * A lane after quantising, smoothing, closing the seam and blending; with `pass`, also as that one fades and varies.
 * For a named control, both bytes are joined in one value.
 */
export function heardLane<Kind extends Lane>(slot: SlotData, pattern: Pattern, lane: Kind, pass?: Pass): Kind
export function heardLane(slot: SlotData, pattern: Pattern, lane: Lane, pass?: Pass): Lane {
  const shaping = shapingOf(slot)
  const shaped = (curve: ControlLane): ControlLane => {
    if (pass) return heardCurve(pattern, curve, shaping, pass)
    if (curve.settings.blend === 0) return shapeLane(pattern, curve, shaping)
    return heardCurve(pattern, withBlend(curve, curve.settings.blend), shaping, FIRST_PASS)
  }
  if (lane.kind !== 'control') return shapeLane(pattern, lane, shaping)
  const control = controlOfLane(lane, controlNames(session.set.midi, slot.destination))
  // `lane` may be a copy with other settings.
  const parts = control ? lanesOfControl(putLane(pattern, lane), control).map(shaped) : []
  if (!control || !parts[0]) return shaped(lane)
  const recipe = [parts[1], control.fine === null, control.spareBits, control.range.min, control.range.max]
  let known = joined.get(parts[0])
  if (!known || !sameItems(known.recipe, recipe)) {
    joined.set(parts[0], (known = { recipe, lane: { ...joinLanes(control, parts), range: control.range } }))
  }
  return known.lane
}
