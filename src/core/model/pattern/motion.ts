import { modulo } from '../../util/numbers'
import { loopSpan, MIN_LOOP_LENGTH, spanLength, type Lane, type Pattern, type Span } from './pattern'

export const DIRECTIONS = ['forward', 'reverse', 'pingPong', 'oneShot'] as const
export type Direction = (typeof DIRECTIONS)[number]

/**
 * A playhead as a straight line. Its travel is the distance covered since the first pass began, never wrapped:
 * every event's time comes from this origin, so nothing drifts.
 */
export interface Motion {
  readonly unit: Pattern['unit']
  /** The clock's time or beat, by `unit`, at which the travel was `travel`. */
  readonly at: number
  readonly travel: number
  readonly speed: number
}

/** Where a loop is in time, and its rank among the loops that drive one control. */
export interface Playhead {
  readonly motion: Motion
  readonly rank: number
}

/** The travel after which a loop repeats, or one lane of it. A ping-pong goes there and back. */
export function cycleOf(pattern: Pattern, direction: Direction, lane?: Lane): number {
  return passLength(pattern, lane) * (direction === 'pingPong' ? 2 : 1)
}

/** The travel of one pass. A lane's own speed makes it no shorter than a loop can be. */
export function passLength(pattern: Pattern, lane?: Lane): number {
  const length = spanLength(loopSpan(pattern, lane))
  return Math.max(length / (lane?.settings.speed ?? 1), Math.min(length, MIN_LOOP_LENGTH))
}

export function travelAt(motion: Motion, timeOrBeat: number): number {
  return motion.travel + (timeOrBeat - motion.at) * motion.speed
}

export function runsBackwards(direction: Direction, pass: number): boolean {
  return direction === 'reverse' || (direction === 'pingPong' && modulo(pass, 2) === 1)
}

/** Where in the pattern a playhead is after so much travel around `span`. */
export function positionAt(span: Span, direction: Direction, travel: number): number {
  const length = span.end - span.start
  const pass = Math.floor(travel / length)
  const offset = travel - pass * length
  return runsBackwards(direction, pass) ? span.end - offset : span.start + offset
}
