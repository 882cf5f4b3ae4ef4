import { clamp } from '../../util/numbers'
import { fromFraction, toFraction, type Range } from '../../util/range'
import { loopSpan, type ControlLane, type Lane, type NoteLane, type Pattern } from './pattern'
import { quantiseNotes } from './quantise'
import { closeSeam, smoothCurve } from './smooth'
import { isContinuous, targetRange } from './target'

// How a stored lane becomes what is heard. The take itself is never changed.

export interface Shaping {
  /** `grid` is in beats; 0 is off. */
  readonly quantise: { readonly grid: number; readonly strength: number; readonly swing: number }
  readonly closeSeam: boolean
  readonly bpm: number
}

const shaped = new WeakMap<Lane, { readonly recipe: string; readonly lane: Lane }>()
const ownRanges = new WeakMap<Float64Array, Range>()

/** Applies quantising, smoothing and the seam. The result is cached, and is `lane` itself when none applies. */
export function shapeLane<Kind extends Lane>(pattern: Pattern, lane: Kind, shaping: Shaping): Kind
export function shapeLane(pattern: Pattern, lane: Lane, shaping: Shaping): Lane {
  const span = loopSpan(pattern, lane)
  if (lane.kind === 'notes' && shaping.quantise.grid > 0) {
    const grid = { ...shaping.quantise, step: gridStep(pattern, shaping) }
    return cached(lane, [span, grid], () => quantiseNotes(lane, span, grid))
  }
  if (lane.kind !== 'control' || lane.times.length === 0 || !isContinuous(lane.target)) return lane
  if (lane.settings.smoothing === 0 && !shaping.closeSeam) return lane
  return cached(lane, [span, shaping.closeSeam], () => {
    const range = laneRange(lane)
    const smooth = lane.settings.smoothing > 0 ? smoothCurve(lane, span, range) : lane
    return shaping.closeSeam ? closeSeam(smooth, span, range) : smooth
  })
}

/** The quantising step in the pattern's unit. A free loop is divided evenly, as near the tempo as that allows. */
export function gridStep(pattern: Pattern, { quantise, bpm }: Shaping): number {
  if (pattern.unit === 'beats' || quantise.grid === 0) return quantise.grid
  const { start, end } = loopSpan(pattern)
  return (end - start) / Math.max(1, Math.round(((end - start) * bpm) / 60 / quantise.grid))
}

/** The target's range; for a target without one, the range of the lane's own values. */
export function laneRange(lane: ControlLane): Range {
  let range = targetRange(lane.target) ?? ownRanges.get(lane.values)
  if (range) return range
  let min = lane.initial ?? lane.values[0] ?? 0
  let max = min
  for (const value of lane.values) {
    if (value < min) min = value
    if (value > max) max = value
  }
  range = { min, max: max > min ? max : min + 1 }
  if (lane.values.length > 0) ownRanges.set(lane.values, range)
  return range
}

/** Applies depth and offset to a control's value or a note's velocity. */
export function shapeValue(lane: ControlLane | NoteLane, value: number): number {
  const { depth, offset } = lane.settings
  if (depth === 1 && offset === 0) return value
  if (lane.kind === 'notes') return clamp(Math.round(value * Math.abs(depth) + offset * 127), 1, 127)
  const range = laneRange(lane)
  const pivot = pivotOf(lane, range)
  return fromFraction(range, pivot + (toFraction(range, value) - pivot) * depth + offset)
}

/** The value to store so that `heard` comes out, as far as the range allows. */
export function unshapeValue(lane: ControlLane, heard: number): number {
  const { depth, offset } = lane.settings
  if ((depth === 1 && offset === 0) || depth === 0) return heard
  const range = laneRange(lane)
  const pivot = pivotOf(lane, range)
  return fromFraction(range, pivot + (toFraction(range, heard) - offset - pivot) / depth)
}

function pivotOf(lane: ControlLane, range: Range): number {
  return toFraction(range, lane.initial ?? lane.values[0] ?? range.min)
}

function cached(lane: Lane, ingredients: unknown[], make: () => Lane): Lane {
  const recipe = JSON.stringify(ingredients)
  if (shaped.get(lane)?.recipe !== recipe) shaped.set(lane, { recipe, lane: make() })
  return shaped.get(lane)!.lane
}
