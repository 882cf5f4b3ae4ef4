// A layer is a lane that adds to its control. Its values count as distances in knob travel, where 1 is the whole sweep.
import { fromFraction, toFraction, type Range } from '../../util/range'
import type { Instruments } from '../sound/instruments'
import type { ControlLane, Lane } from './pattern'
import { isPedal, targetRange } from './target'

/** Distances are whole multiples of this, so their sum is exact in any order. */
const GRAIN = 2 ** -40

/** A pedal is down as far as anyone presses it, so nothing adds to it. */
export function isLayer(lane: Lane): boolean {
  return lane.kind === 'control' && lane.settings.mode === 'add' && !isPedal(lane.target)
}

/** The value at which a layer adds nothing. */
export function layerZero({ settings, initial, values }: ControlLane): number {
  return settings.home ?? initial ?? values[0] ?? 0
}

/** What a layer adds at one of its values. A channel without a range has no travel, so there it is a plain difference. */
export function layerDistance(lane: ControlLane, value: number, instruments: Instruments): number {
  const [range, zero] = [targetRange(lane.target, instruments), layerZero(lane)]
  const away = range ? toFraction(range, value) - toFraction(range, zero) : value - zero
  return Math.round((away * lane.settings.depth + lane.settings.offset) / GRAIN) * GRAIN
}

/** Where a control is heard. `distance` is the sum of its layers, so one may take back what another pushes past the end. */
export function withLayers(range: Range | undefined, centre: number, distance: number): number {
  if (distance === 0) return centre
  return range ? fromFraction(range, toFraction(range, centre) + distance) : centre + distance
}

/** Under this key, `Update.values` has the sum of a control's layers. */
export function layersKey(key: string): string {
  return `layers:${key}`
}
