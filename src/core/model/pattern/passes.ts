// Where a lane is, which need not be where its loop is: it may have its own length and speed, or wait for a note.
// Passes are counted from the loop's travel 0. So a pass is the same one after Stop and Play, in a set that is opened
// again, in a song that is played from the middle, and in an export.
import { SAME_TIME } from '../../time/timer-queue'
import { clamp } from '../../util/numbers'
import { passLength, positionAt, runsBackwards, type Direction } from './motion'
import { loopSpan, MAX_PHASE, spanLength, type Lane, type Pattern, type Trigger } from './pattern'

/** Numbers the moments at which a note can come. It is irrational, so no line of a grid lies on the edge between two. */
const MOMENTS_PER_UNIT = 100 * Math.SQRT2

/** All that playing remembers of a lane. */
export interface LaneStart {
  /** The last pass before it fades: the one on which it came in, or was given its fade. */
  readonly firstPass: number
  /** For a lane that plays once, the loop's travel when it began: at a note, or in a one-shot. */
  readonly struck: number | null
}

/** One time through a lane. */
export interface Pass {
  readonly number: number
  /** How many passes it has faded for. */
  readonly age: number
  readonly backwards: boolean
  /** It goes on from the end of the last pass, where that began (`wrap`) or ended (`turn`), or it stands alone. */
  readonly seam: 'wrap' | 'turn' | 'none'
}

export const FIRST_PASS: Pass = { number: 0, age: 0, backwards: false, seam: 'wrap' }

export function seamOfDirection(direction: Direction): Pass['seam'] {
  return direction === 'oneShot' ? 'none' : direction === 'pingPong' ? 'turn' : 'wrap'
}

/** Counts a lane's passes along its loop's travel. */
export class Passes {
  /** The travel that one takes. */
  readonly length: number
  /** How far the lane goes in one unit of travel. */
  readonly speed: number
  readonly trigger: Trigger | null
  readonly isTriggered: boolean
  private readonly phase: number

  constructor(
    pattern: Pattern,
    lane: Lane,
    readonly direction: Direction,
  ) {
    this.length = passLength(pattern, lane)
    this.speed = spanLength(loopSpan(pattern, lane)) / this.length
    this.trigger = lane.settings.trigger
    this.isTriggered = this.trigger !== null
    this.phase = direction === 'oneShot' ? 0 : lane.settings.phase
  }

  startOf(number: number): number {
    return (number - this.phase) * this.length
  }

  numberAt(travel: number): number {
    return Math.floor((travel + SAME_TIME) / this.length + this.phase)
  }

  /** The distance that a lane has covered, as if it were a loop by itself. */
  ownTravel(travel: number, struck: number | null): number {
    if (!this.isTriggered) return (travel - (struck ?? this.startOf(0))) * this.speed
    return clamp(travel - (struck ?? -Infinity), 0, this.length) * this.speed
  }

  numbered(number: number, firstPass: number): Pass {
    const { direction } = this
    const seam = seamOfDirection(direction)
    return { number, age: Math.max(0, number - firstPass), backwards: runsBackwards(direction, number), seam }
  }

  /** A note begins a pass of its own, which has faded as far as the lane would have by then. */
  struckAt(travel: number | null, firstPass: number): Pass {
    const age = travel === null ? 0 : Math.max(0, this.numberAt(travel) - firstPass)
    return { number: Math.round((travel ?? 0) * MOMENTS_PER_UNIT), age, backwards: false, seam: 'none' }
  }
}

/** The pass that a lane is on when its loop has come as far as `travel`, and its position in the pattern. */
export function lanePlace(
  pattern: Pattern,
  lane: Lane,
  direction: Direction,
  travel: number,
  { firstPass, struck }: LaneStart = { firstPass: Infinity, struck: null },
): { pass: Pass; position: number } {
  const span = loopSpan(pattern, lane)
  const passes = new Passes(pattern, lane, direction)
  const own = passes.ownTravel(travel, struck)
  if (passes.isTriggered) return { pass: passes.struckAt(struck, firstPass), position: span.start + own }
  const number = Math.floor(own / spanLength(span))
  return { pass: passes.numbered(number, firstPass), position: positionAt(span, direction, own) }
}

/** The `phase` with which a lane that is given another speed at `travel` goes on from where it is. */
export function phaseAtSpeed(pattern: Pattern, lane: Lane, speed: number, travel: number): number {
  const faster = { ...lane, settings: { ...lane.settings, speed } }
  const behind = travel / passLength(pattern, lane) - travel / passLength(pattern, faster)
  return clamp(lane.settings.phase + behind, -MAX_PHASE, MAX_PHASE)
}
