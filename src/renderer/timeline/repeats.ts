// A lane that is shorter than the others comes round again before they end, and the timeline shows each of its passes.
import {
  positionAt,
  runsBackwards,
  travelAt,
  type Direction,
  type Motion,
} from '../../core/model/pattern/motion'
import { spanLength, type Span } from '../../core/model/pattern/pattern'

const ROUNDING = 1e-6

export interface Repeats {
  /** The lane's own loop. */
  readonly loop: Span
  /** Where the longest loop ends. */
  readonly until: number
  readonly direction: Direction
}

/** A loop that is laid along the timeline, pass after pass. */
export interface Course {
  readonly loop: Span
  readonly direction: Direction
  /** Its travel at each time of the timeline. The speed is below 0 where the playhead runs to the left. */
  readonly motion: Motion
}

export interface LaidPass {
  /** Counted from 0, where the travel is 0. */
  readonly pass: number
  /** Where it lies on the timeline. */
  readonly place: Span
  /** The part of the lane that is heard there. */
  readonly source: Span
  /** It runs from right to left. */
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
export function repeatsIn(view: Span, { loop, until, direction }: Repeats, most: number): LaidPass[] {
  const motion = { unit: 'beats', at: loop.start, travel: 0, speed: 1 } as const
  const later = { start: Math.max(view.start, loop.end), end: Math.min(view.end, until) }
  return (
    passesIn(later, { loop, direction: direction === 'pingPong' ? direction : 'forward', motion }, most) ?? []
  )
}

/** From left to right, and cut to the view. Undefined if there are more than `most`. */
export function passesIn(
  view: Span,
  { loop, direction, motion }: Course,
  most: number,
): LaidPass[] | undefined {
  if (view.end <= view.start) return []
  const length = spanLength(loop)
  const ends = [travelAt(motion, view.start), travelAt(motion, view.end)]
  const [low, high] = direction === 'oneShot' ? [0, length] : [-Infinity, Infinity]
  const [from, to] = [Math.max(low, Math.min(...ends)), Math.min(high, Math.max(...ends))]
  const first = Math.floor(from / length + ROUNDING)
  const count = to > from ? Math.ceil(to / length - ROUNDING) - first : 0
  if (count > most) return undefined
  const spanOf = (times: number[]): Span => ({ start: Math.min(...times), end: Math.max(...times) })
  const passes = Array.from({ length: count }, (_, index) => {
    const pass = first + index
    const offsets = [Math.max(0, from - pass * length), Math.min(length, to - pass * length)]
    const backwards = runsBackwards(direction, pass)
    return {
      pass,
      place: spanOf(
        offsets.map((offset) => motion.at + (pass * length + offset - motion.travel) / motion.speed),
      ),
      source: spanOf(offsets.map((offset) => (backwards ? loop.end - offset : loop.start + offset))),
      mirrored: backwards !== motion.speed < 0,
    }
  })
  return motion.speed < 0 ? passes.reverse() : passes
}
