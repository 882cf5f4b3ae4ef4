export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value))
}

/** The remainder in [0, divisor), for negative values too. */
export function modulo(value: number, divisor: number): number {
  const remainder = value % divisor
  if (remainder >= 0) return remainder + 0 // Adding 0 turns −0 into 0.
  return remainder + divisor < divisor ? remainder + divisor : 0
}

export function interpolate(from: number, to: number, fraction: number): number {
  return from + (to - from) * fraction
}

/** Bends a progress from 0 to 1. A curve of 0 is even; above 0 starts slowly, below 0 quickly. */
export function curved(progress: number, curve: number): number {
  if (curve === 0) return progress
  // Mirrored, a steep rising curve needs no exponent that overflows.
  return curve > 0 ? 1 - curved(1 - progress, -curve) : Math.expm1(curve * progress) / Math.expm1(curve)
}

/** Like `toPrecision`, but several times as fast, since it makes no text. */
export function roundToDigits(value: number, digits: number): number {
  const scale = 10 ** (digits - 1 - Math.floor(Math.log10(Math.abs(value))))
  return Number.isFinite(scale) ? Math.round(value * scale) / scale : value
}

export function decibels(gain: number): number {
  return 20 * Math.log10(gain)
}

/** The index of the first element of a sorted array that is at least `value`. */
export function firstAtOrAfter(sorted: ArrayLike<number>, value: number): number {
  return partitionPoint(sorted.length, (index) => sorted[index]! < value)
}

/** The index of the first element of a sorted array that is above `value`. */
export function firstAfter(sorted: ArrayLike<number>, value: number): number {
  return partitionPoint(sorted.length, (index) => sorted[index]! <= value)
}

/** The first index for which `isBefore` is false, given that it is true for a leading run only. */
export function partitionPoint(length: number, isBefore: (index: number) => boolean): number {
  let low = 0
  let high = length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (isBefore(middle)) low = middle + 1
    else high = middle
  }
  return low
}

/** From 0 to 1, and always the same for the same seed and index. */
export function noise(seed: number, index: number): number {
  let bits = Math.imul(seed + 1, 0x9e3779b1) + Math.imul(index, 0x7feb352d)
  for (let round = 0; round < 2; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b)
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
}
