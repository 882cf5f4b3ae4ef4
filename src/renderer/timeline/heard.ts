import { controlNames, joinLanes, lanesOfControl } from '../../core/model/named-lanes'
import type { ControlLane, Lane, Pattern } from '../../core/model/pattern/pattern'
import { shapeLane } from '../../core/model/pattern/shape'
import type { SlotData } from '../../core/model/set/slot'
import { sameItems } from '../../core/util/objects'
import { session } from '../state/session.svelte'
import type { ShownCurve } from './scales'

/** Caches a named control's joined lane, by the first of the lanes that went into it. */
const joined = new WeakMap<ControlLane, { readonly recipe: readonly unknown[]; readonly lane: ShownCurve }>()

/** A lane after quantising, smoothing and closing the seam. For a named control, both bytes are joined in one value. */
export function heardLane(
  { quantise, closeSeam, freeGrid, destination }: SlotData,
  pattern: Pattern,
  lane: Lane,
): Lane {
  const shaping = {
    quantise,
    closeSeam,
    freeGrid,
    bpm: session.live.transport.tempo,
    instruments: session.set.instruments,
  }
  const control = lane.kind === 'control' && controlNames(session.set.midi, destination)(lane.target)
  const parts = control
    ? lanesOfControl(pattern, control).map((part) => shapeLane(pattern, part, shaping))
    : []
  if (!control || !parts[0]) return shapeLane(pattern, lane, shaping)
  const recipe = [parts[1], control.fine === null, control.range.min, control.range.max]
  let known = joined.get(parts[0])
  if (!known || !sameItems(known.recipe, recipe)) {
    joined.set(parts[0], (known = { recipe, lane: { ...joinLanes(control, parts), range: control.range } }))
  }
  return known.lane
}
