import { clamp, interpolate } from './numbers'

/** The values that a control can take. A logarithmic range lies above zero. */
export interface Range {
  readonly min: number
  readonly max: number
  readonly logarithmic?: boolean
  /** Only whole numbers. */
  readonly stepped?: boolean
}

/** Where a value lies along a knob's travel, from 0 to 1. */
export function toFraction({ min, max, logarithmic }: Range, value: number): number {
  if (max === min) return 0
  const inside = clamp(value, min, max)
  return logarithmic ? Math.log(inside / min) / Math.log(max / min) : (inside - min) / (max - min)
}

export function fromFraction(range: Range, fraction: number): number {
  const { min, max } = range
  return fitToRange(range, range.logarithmic ? min * (max / min) ** fraction : min + (max - min) * fraction)
}

/** A control with no range, such as a script's own channel, takes any number. */
export function fitToRange(range: Range | undefined, value: number): number {
  return range ? clamp(range.stepped ? Math.round(value) : value, range.min, range.max) : value
}

/** Part of the way from one value to another, as a knob would turn. */
export function between(range: Range | undefined, from: number, to: number, progress: number): number {
  if (progress >= 1 || from === to) return to
  if (!range) return interpolate(from, to, progress)
  return fromFraction(range, interpolate(toFraction(range, from), toFraction(range, to), progress))
}

/** A value after a turn by a share of its knob's travel. A stepped one moves by at least a step. */
export function turnedBy(range: Range, value: number, share: number): number {
  const next = fromFraction(range, clamp(toFraction(range, value) + share, 0, 1))
  return range.stepped && next === value ? fitToRange(range, value + Math.sign(share)) : next
}
