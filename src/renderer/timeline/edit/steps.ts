import { clamp } from '../../../core/util/numbers'
import { snap } from '../grid'
import { viewport } from '../viewport.svelte'

// Moving along the grid that the timeline shows.

export const ARROW_STEPS: Readonly<Record<string, number>> = { Left: -1, Right: 1, Down: -1, Up: 1 }

export function insidePattern(time: number): number {
  return clamp(time, 0, viewport.whole.end)
}

/** The start of a step that lies in the pattern, scrolled into view. */
export function reachStep(time: number): number {
  const start = clamp(time, 0, Math.max(0, viewport.whole.end - viewport.grid.step))
  viewport.reveal(start)
  return start
}

export function stepFrom(time: number, steps: number): number {
  const { grid } = viewport
  // From between two lines, the first step ends on the nearer one in that direction.
  const from = steps > 0 ? snap(time, grid, Math.floor) : snap(time - grid.step * 1e-6, grid, Math.ceil)
  return reachStep(from + steps * grid.step)
}

export function firstStepInView(): number {
  return Math.max(viewport.loop.start, snap(viewport.view.start, viewport.grid))
}
