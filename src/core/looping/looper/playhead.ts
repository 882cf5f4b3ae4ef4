// Where a motion has got to by the clock. Its travel is how far it has gone since its first pass, never wrapped.
import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import { runsBackwards, positionAt, travelAt, type Direction, type Motion } from '../../model/pattern/motion'
import type { Pattern, Span } from '../../model/pattern/pattern'
import { modulo } from '../../util/numbers'

/** The clock's reading in a pattern's unit. */
export function reading(clock: Clock, unit: Pattern['unit'], time = clock.now): number {
  return unit === 'beats' ? clock.beatAt(time) : time
}

export function travelNow(clock: Clock, motion: Motion, time = clock.now): number {
  return travelAt(motion, reading(clock, motion.unit, time))
}

export function travelPerSecond(clock: Clock, { unit, speed }: Pick<Motion, 'unit' | 'speed'>): number {
  return unit === 'beats' ? (speed * clock.origin.bpm) / 60 : speed
}

export function whenTravelled(clock: Clock, motion: Motion, travel: number, callback: () => void): Timer {
  const due = motion.at + (travel - motion.travel) / motion.speed
  return motion.unit === 'beats' ? clock.atBeat(due, callback) : clock.at(due, callback)
}

export interface LoopPath {
  readonly span: Span
  readonly direction: Direction
}

/** The travel on a new path that leaves the playhead where it is, or wraps it in if that lies outside. */
export function travelKeepingPosition(travel: number, from: LoopPath, to: LoopPath): number {
  const length = to.span.end - to.span.start
  const oldPass = Math.floor(travel / (from.span.end - from.span.start))
  const wasBackwards = runsBackwards(from.direction, oldPass)
  const pass =
    to.direction === 'oneShot'
      ? 0
      : oldPass + (to.direction === 'pingPong' && runsBackwards('pingPong', oldPass) !== wasBackwards ? 1 : 0)
  const position = positionAt(from.span, from.direction, travel)
  const offset = runsBackwards(to.direction, pass) ? to.span.end - position : position - to.span.start
  return pass * length + modulo(offset, length)
}
