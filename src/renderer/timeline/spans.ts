import { runsBackwards, type Direction } from '../../core/model/pattern/motion'
import { spanLength, type Span } from '../../core/model/pattern/pattern'
import { clamp } from '../../core/util/numbers'

/** 0 at the view's left edge, 1 at its right. */
export function fractionAcross(view: Span, time: number): number {
  return (time - view.start) / spanLength(view)
}

/** The CSS that lays an element over a span, cut off just outside the view. */
export function placeAcross(view: Span, { start, end }: Span): string {
  const [left, right] = [start, end].map((time) => clamp(fractionAcross(view, time), -0.1, 1.1) * 100)
  return `left: ${left}%; width: ${right! - left!}%`
}

export function spanWithin(limits: Span, start: number, width: number): Span {
  const fitted = Math.min(width, spanLength(limits))
  const first = clamp(start, limits.start, limits.end - fitted)
  return { start: first, end: first + fitted }
}

/** The parts of a loop that a playhead has crossed, at most one pass, latest last. `since` and `now` are unwrapped positions. */
export function spansCrossed(loop: Span, direction: Direction, since: number, now: number): Span[] {
  const length = spanLength(loop)
  const pass = Math.floor(now / length)
  return [pass - 1, pass].flatMap((each) => {
    const from = Math.max(since, now - length, each * length) - each * length
    const to = Math.min(now - each * length, length)
    if (to <= from) return []
    return runsBackwards(direction, each)
      ? { start: loop.end - to, end: loop.end - from }
      : { start: loop.start + from, end: loop.start + to }
  })
}
