import type { Pattern, Span } from '../../../core/model/pattern/pattern'

/** A canvas that shows a span of time. Sizes are in device pixels. */
export interface Surface {
  readonly context: CanvasRenderingContext2D
  readonly width: number
  readonly height: number
  /** Device pixels in a CSS pixel. */
  readonly density: number
  readonly view: Span
  /** Of the view; beats unless it says otherwise. */
  readonly unit?: Pattern['unit']
  /** Several lanes share it, so none may replace what is there. */
  readonly layered?: boolean
  /** For a curve among others: a line with nothing under it, which may also be faint. */
  readonly line?: 'thin' | 'faint'
  /** Turns a colour of the theme into one that a canvas takes. */
  readonly resolve: (colour: string) => string
}

/** Times far outside the view land just outside it, where coordinates are still exact. */
export function xOf({ view, width }: Surface, time: number): number {
  const x = ((time - view.start) / (view.end - view.start)) * width
  return Math.max(-width, Math.min(2 * width, x))
}

export function setInk(surface: Surface, colour: string, opacity: number): void {
  const { context } = surface
  context.fillStyle = context.strokeStyle = surface.resolve(colour)
  context.globalAlpha = opacity
}
