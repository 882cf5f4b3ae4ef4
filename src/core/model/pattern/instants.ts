/**
 * Events of different lanes have no order but their times. So those played at one instant are set apart by the
 * least step that arithmetic on a position keeps, a picosecond or so, and replay in the order they came.
 */
export function justAfter(position: number): number {
  return position + leastStep(position)
}

export function justBefore(position: number): number {
  return position - leastStep(position)
}

function leastStep(position: number): number {
  return Math.max(1e-12, Math.abs(position) * 1e-14)
}
