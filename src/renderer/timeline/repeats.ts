// A lane that is shorter than the others comes round again before they end, and the timeline shows each of its passes.
import { positionAt, type Direction } from '../../core/model/pattern/motion'
import { spanLength, type Span } from '../../core/model/pattern/pattern'

const ROUNDING = 1e-6

export interface Repeats {
  /** The lane's own loop. */
  readonly loop: Span
  /** Where the longest loop ends. */
  readonly until: number
  readonly direction: Direction
}

export interface Repeat {
  /** Where it lies on the timeline. */
  readonly place: Span
  /** The part of the lane that is heard there. */
  readonly source: Span
  /** It is the way back of a ping-pong. */
  readonly mirrored: boolean
}

/** The loop with all its repeats, the last one whole. */
export function unrolledLoop({ loop, until }: Repeats): Span {
  const passes = Math.max(1, Math.ceil((until - loop.start) / spanLength(loop) - ROUNDING))
  return { start: loop.start, end: loop.start + passes * spanLength(loop) }
}

/** The playhead crosses the repeats. Where the last one is cut off, it shows in the first pass instead. */
export function positionAmongRepeats(repeats: Repeats, travel: number): number {
  const position = positionAt(unrolledLoop(repeats), repeats.direction, travel)
  return position <= repeats.until ? position : positionAt(repeats.loop, repeats.direction, travel)
}

/** The passes after the first, cut to the view. There are none if more than `most` would show. */
export function repeatsIn(view: Span, { loop, until, direction }: Repeats, most: number): Repeat[] {
  const length = spanLength(loop)
  const end = Math.min(view.end, until)
  const first = Math.max(1, Math.floor((view.start - loop.start) / length))
  const count = Math.ceil((end - loop.start) / length - ROUNDING) - first
  return Array.from({ length: count > most ? 0 : count }, (_, index) => {
    const pass = first + index
    const start = loop.start + pass * length
    const place = { start: Math.max(view.start, start), end: Math.min(end, start + length) }
    const [from, to] = [place.start - start, place.end - start]
    const mirrored = direction === 'pingPong' && pass % 2 === 1
    const source = mirrored
      ? { start: loop.end - to, end: loop.end - from }
      : { start: loop.start + from, end: loop.start + to }
    return { place, source, mirrored }
  }).filter(({ place }) => spanLength(place) > 0)
}
