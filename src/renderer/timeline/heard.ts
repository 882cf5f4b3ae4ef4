import { controlNames, joinLanes, lanesOfControl } from '../../core/model/named-lanes'
import { valueAt } from '../../core/model/pattern/curves'
import { shapeValue } from '../../core/model/pattern/depth'
import { layerDistance } from '../../core/model/pattern/layers'
import type { SeededShaping } from '../../core/model/pattern/quantise'
import { heardCurve } from '../../core/model/pattern/heard-curve'
import { FIRST_PASS, type Pass } from '../../core/model/pattern/passes'
import type { ControlLane, Lane, Pattern } from '../../core/model/pattern/pattern'
import { putLane } from '../../core/model/pattern/lanes'
import { shapeLane } from '../../core/model/pattern/shape'
import type { SlotData } from '../../core/model/set/slot'
import { sameItems } from '../../core/util/objects'
import { session } from '../state/session.svelte'
import type { ShownCurve } from './scales'
import type { Follower, PassReader } from './trace'

/** Caches a named control's joined lane, by the first of the lanes that went into it. */
const joined = new WeakMap<ControlLane, { readonly recipe: readonly unknown[]; readonly lane: ShownCurve }>()

function shapingOf({ quantise, closeSeam, freeGrid }: SlotData): SeededShaping {
  const { instruments, seed } = session.set
  return { quantise, closeSeam, freeGrid, bpm: session.live.transport.tempo, instruments, seed }
}

/** The values that a lane plays. */
export function valuesOf(slot: SlotData, lane: ControlLane): PassReader {
  const { instruments } = session.set
  return (pass) =>
    readCurve(heardLane(slot, slot.pattern!, lane, pass), (curve, value) =>
      shapeValue(curve, value, instruments),
    )
}

/** What a layer adds, in knob travel. */
export function distancesOf(slot: SlotData, lane: ControlLane): PassReader {
  const shaping = shapingOf(slot)
  return (pass) =>
    readCurve(heardCurve(slot.pattern!, lane, shaping, pass), (_, value) =>
      layerDistance(lane, value, shaping.instruments),
    )
}

function readCurve(curve: ControlLane, convert: (curve: ControlLane, value: number) => number): Follower {
  return (position) => {
    const value = valueAt(curve, position)
    return value === undefined ? undefined : convert(curve, value)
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
  const control = controlNames(session.set.midi, slot.destination)(lane.target)
  // `lane` may be a copy with other settings.
  const parts = control ? lanesOfControl(putLane(pattern, lane), control).map(shaped) : []
  if (!control || !parts[0]) return shaped(lane)
  const recipe = [parts[1], control.fine === null, control.range.min, control.range.max]
  let known = joined.get(parts[0])
  if (!known || !sameItems(known.recipe, recipe)) {
    joined.set(parts[0], (known = { recipe, lane: { ...joinLanes(control, parts), range: control.range } }))
  }
  return known.lane
}
