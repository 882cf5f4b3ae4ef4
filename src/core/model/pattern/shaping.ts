import { loopSpan, spanLength, type Pattern } from './pattern'
import type { Grid } from './quantise'

/** How a stored pattern becomes what is heard. The take itself is never changed. */
export interface Shaping {
  /** `grid` is in beats; 0 is off. */
  readonly quantise: { readonly grid: number; readonly strength: number; readonly swing: number }
  readonly closeSeam: boolean
  /** The quantising step of a free loop in seconds, or 0 to work it out from `bpm`. */
  readonly freeGrid: number
  readonly bpm: number
}

/** The quantising step in the pattern's unit. A free loop is divided evenly, as near the tempo as that allows. */
export function gridStep(pattern: Pattern, { quantise, freeGrid, bpm }: Omit<Shaping, 'closeSeam'>): number {
  if (pattern.unit === 'beats' || quantise.grid === 0) return quantise.grid
  const length = spanLength(loopSpan(pattern))
  return freeGrid || length / Math.max(1, Math.round((length * bpm) / 60 / quantise.grid))
}

/** Undefined when notes are not quantised. */
export function gridOf(pattern: Pattern, shaping: Shaping): Grid | undefined {
  const { grid, strength, swing } = shaping.quantise
  return grid > 0 ? { step: gridStep(pattern, shaping), strength, swing } : undefined
}
