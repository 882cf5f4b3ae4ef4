import { shapeValue } from './depth'
import type { Pass } from './passes'
import type { ControlLane, Pattern } from './pattern'
import type { SeededShaping } from './quantise'
import { shapeLane } from './shape'

/** A control's curve as it is heard on one pass. Depth and offset are in its values, and no longer in its settings. */
export function heardCurve(
  pattern: Pattern,
  lane: ControlLane,
  shaping: SeededShaping,
  pass: Pass,
): ControlLane {
  const shaped = shapeLane(pattern, lane, shaping)
  const depth = lane.settings.depth * (1 - lane.settings.fade) ** pass.age
  const faded = { ...shaped, settings: { ...lane.settings, depth } }
  const heard = (value: number): number => shapeValue(faded, value, shaping.instruments)
  return {
    ...shaped,
    settings: { ...lane.settings, depth: 1, offset: 0 },
    initial: shaped.initial === null ? null : heard(shaped.initial),
    values: shaped.values.map(heard),
  }
}
