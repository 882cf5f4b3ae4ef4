/** As a share of the sample rate: 19 kHz at 44.1 kHz. */
const LOW_PASS_CUTOFF = 0.43

/** One of the two sections of a fourth-order Butterworth filter. */
function lowPass(damping: number): number[] {
  const tangent = Math.tan(Math.PI * LOW_PASS_CUTOFF)
  const square = tangent * tangent
  const scale = 1 / (1 + damping * tangent + square)
  return [square * scale, 2 * (1 - square) * scale, (damping * tangent - 1 - square) * scale]
}

/**
 * In the order that layout.ts gives. The all-passes make elliptic half-band filters, whose transition bands are 0.06,
 * 0.28 and 0.38 of the higher rate wide, and which stop 85, 68 and 96 dB.
 */
export const DRIVE_COEFFICIENTS: readonly number[] = [
  ...[0.05421753, 0.19679797, 0.38308733, 0.57313641, 0.74872094, 0.91429371],
  ...[0.12945672, 0.57059273],
  ...[0.11191817, 0.53976379],
  ...lowPass(1.84775907),
  ...lowPass(0.76536686),
]
