import type { Pattern, Span } from '../../core/model/pattern/pattern'

export interface TimelineGrid {
  /** Where counting begins: the loop's start. */
  readonly origin: number
  readonly step: number
  /** The distance between the lines that are stronger and numbered. */
  readonly major: number
}

const SIXTEENTH = 1 / 4
const MIN_STEP_PIXELS = 11
const MIN_MAJOR_PIXELS = 90

/** The finest grid that leaves room between its lines: bars and their halves, or round seconds. */
export function gridFor(
  unit: Pattern['unit'],
  bar: number,
  origin: number,
  pixelsPerUnit: number,
): TimelineGrid {
  const round = (pixels: number): number => {
    const least = pixels / pixelsPerUnit
    return unit === 'beats' ? roundBeats(least, bar) : roundSeconds(least)
  }
  const finest = round(MIN_STEP_PIXELS)
  if (unit === 'seconds') return { origin, step: finest, major: finest * 10 }
  // Notes snap to the step, so it stays at sixteenths until the view is close.
  const step = Math.max(finest, Math.min(SIXTEENTH, round(4 * MIN_STEP_PIXELS), bar))
  // Only bars are numbered until there is plenty of room to number the beats.
  const major = round(MIN_MAJOR_PIXELS)
  return { origin, step, major: major < bar && bar * pixelsPerUnit < 5 * MIN_MAJOR_PIXELS ? bar : major }
}

function roundBeats(least: number, bar: number): number {
  const power = 2 ** Math.ceil(Math.log2(least))
  const dividesBar = power <= bar && Number.isInteger(bar / power)
  return dividesBar ? power : bar * 2 ** Math.max(0, Math.ceil(Math.log2(least / bar)))
}

function roundSeconds(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least))
  return decade * ([1, 2, 5].find((factor) => decade * factor >= least) ?? 10)
}

export function linesIn(view: Span, origin: number, step: number): number[] {
  const first = Math.ceil((view.start - origin) / step - 1e-9)
  const count = Math.ceil((view.end - origin) / step - 1e-9) - first
  return Array.from({ length: count }, (_, index) => origin + (first + index) * step)
}

export function snap(time: number, { origin, step }: TimelineGrid, round = Math.round): number {
  return origin + round((time - origin) / step + 1e-9) * step
}
