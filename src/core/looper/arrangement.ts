import type { Clock } from '../clock/clock'
import type { Direction, Motion } from '../pattern/motion'
import { loopSpan, spanLength, type Pattern } from '../pattern/pattern'
import { shapeLane, type Shaping } from '../pattern/shape'
import type { Player, Score } from './player'
import { reading, travelKeepingPosition, travelNow, type Course } from './playhead'

/** How a pattern is played, apart from its speed. */
export interface Manner extends Omit<Shaping, 'bpm'> {
  readonly direction: Direction
  readonly audible: boolean
  /** The grid in beats that a synced loop keeps to. */
  readonly sync: number
}

export const PLAIN: Manner = {
  direction: 'forward',
  audible: true,
  sync: 0,
  closeSeam: false,
  quantise: { grid: 0, strength: 1, swing: 0 },
}

export interface Arrangement {
  readonly pattern: Pattern
  readonly manner: Manner
}

export function scoreOf({ pattern, manner }: Arrangement, bpm: number): Score {
  const heard = pattern.lanes.filter(
    (lane) =>
      manner.audible && !lane.settings.muted && !(lane.kind === 'control' && lane.target.kind === 'field'),
  )
  const lanes = heard.map((lane) => shapeLane(pattern, lane, { ...manner, bpm }))
  return { pattern: { ...pattern, lanes }, direction: manner.direction }
}

export function sameManner(a: Manner, b: Manner): boolean {
  return (Object.keys(PLAIN) as (keyof Manner)[]).every((key) => a[key] === b[key])
}

export function sameCourse(a: Arrangement, b: Arrangement): boolean {
  const [one, other] = [courseOf(a), courseOf(b)]
  return (
    a.pattern.unit === b.pattern.unit &&
    one.direction === other.direction &&
    one.span.start === other.span.start &&
    one.span.end === other.span.end
  )
}

/** Carries a running player over to another pattern or manner: a synced loop keeps its phase, a free one its position. */
export function rearrange(clock: Clock, player: Player, from: Arrangement, to: Arrangement): void {
  const score = scoreOf(to, clock.tempo)
  const length = spanLength(loopSpan(to.pattern))
  if (from.pattern.unit !== to.pattern.unit) {
    player.playDue()
    if (!player.motion) return
    const travel = ((travelNow(clock, player.motion) / spanLength(loopSpan(from.pattern))) % 1) * length
    const motion = {
      unit: to.pattern.unit,
      at: reading(clock, to.pattern.unit),
      travel,
      speed: player.motion.speed,
    }
    player.stop()
    player.play(score, to.manner.sync > 0 ? onGrid(motion, to.manner.sync) : motion)
  } else if (sameCourse(from, to)) player.replace(score)
  else if (to.pattern.unit === 'seconds')
    player.replace(score, (travel) => travelKeepingPosition(travel, courseOf(from), courseOf(to)))
  else player.replace(score, (travel) => (to.manner.direction === 'oneShot' ? travel % length : travel))
}

function courseOf({ pattern, manner }: Arrangement): Course {
  return { span: loopSpan(pattern), direction: manner.direction }
}

/** The nearest motion whose passes begin on the grid. */
function onGrid(motion: Motion, grid: number): Motion {
  const passBegan = motion.at - motion.travel / motion.speed
  return { ...motion, at: Math.round(passBegan / grid) * grid, travel: 0 }
}
