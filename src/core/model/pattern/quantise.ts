import { SAME_TIME } from '../../time/timer-queue'
import { firstAfter, interpolate } from '../../util/numbers'
import type { Instruments } from '../sound/instruments'
import { valueAt } from './curves'
import { justAfter, justBefore } from './instants'
import { loopSpan, spanLength, type ControlLane, type Pattern, type Span } from './pattern'

const PEDAL_DOWN = 64

export interface Grid {
  /** In the pattern's unit. */
  readonly step: number
  readonly strength: number
  readonly swing: number
}

/**
 * Pulls a time in `span` towards a grid that starts with the span. Times keep their order, so one may land on the
 * span's end, which is the start of the next pass.
 */
export function quantiseTime(time: number, span: Span, { step, strength, swing }: Grid): number {
  if (time < span.start || time >= span.end) return time
  const length = span.end - span.start
  const offset = time - span.start
  const pair = Math.floor(offset / (2 * step)) * 2 * step
  // The nearest straight step decides, so that swing never moves a note onto its neighbour's step.
  const nearest = Math.round((offset - pair) / step)
  const line = pair + step * (nearest === 1 ? 1 + swing / 2 : nearest)
  const moved = interpolate(offset, Math.min(line, length), strength)
  return moved > length - SAME_TIME ? span.end : span.start + moved
}

/** Moves a release from `played` towards `moved`, but not past a change of the pedal, which decides if the note rings. */
export function releaseWithPedal(pedal: ControlLane, played: number, moved: number): number {
  const isDown = (value: number | undefined): boolean => (value ?? 0) >= PEDAL_DOWN
  const wasDown = isDown(valueAt(pedal, played))
  const next = firstAfter(pedal.times, played)
  for (let index = next; pedal.times[index]! <= moved; index++)
    if (isDown(pedal.values[index]) !== wasDown) return justBefore(pedal.times[index]!)
  for (let index = next - 1; pedal.times[index]! >= moved; index--)
    if (isDown(pedal.values[index - 1] ?? pedal.initial ?? 0) !== wasDown)
      return justAfter(pedal.times[index]!)
  return moved
}

/** How a stored pattern becomes what is heard. The take itself is never changed. */
export interface Shaping {
  /** `grid` is in beats; 0 is off. */
  readonly quantise: { readonly grid: number; readonly strength: number; readonly swing: number }
  readonly closeSeam: boolean
  /** The quantising step of a free loop in seconds, or 0 to work it out from `bpm`. */
  readonly freeGrid: number
  readonly bpm: number
  /** They give a parameter's lane its range. */
  readonly instruments: Instruments
}

export interface SeededShaping extends Shaping {
  /** The set's, from which a lane that varies takes its blends. */
  readonly seed: number
}

/** The quantising step in the pattern's unit. A free loop is divided evenly, as near the tempo as that allows. */
export function gridStep(
  pattern: Pattern,
  { quantise, freeGrid, bpm }: Pick<Shaping, 'quantise' | 'freeGrid' | 'bpm'>,
): number {
  if (pattern.unit === 'beats' || quantise.grid === 0) return quantise.grid
  const length = spanLength(loopSpan(pattern))
  return freeGrid || length / Math.max(1, Math.round((length * bpm) / 60 / quantise.grid))
}

/** Undefined when notes are not quantised. */
export function gridOf(pattern: Pattern, shaping: Shaping): Grid | undefined {
  const { grid, strength, swing } = shaping.quantise
  return grid > 0 ? { step: gridStep(pattern, shaping), strength, swing } : undefined
}
