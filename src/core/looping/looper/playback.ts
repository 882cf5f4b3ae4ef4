import type { Clock } from '../../time/clock'
import { drifts } from '../../model/pattern/lanes'
import type { Direction, Motion } from '../../model/pattern/motion'
import { loopSpan, spanLength, type Pattern } from '../../model/pattern/pattern'
import type { SeededShaping } from '../../model/pattern/quantise'
import { BUILT_IN_ONLY } from '../../model/sound/instruments'
import type { Player, ShapedPattern } from './player'
import { reading, travelKeepingPosition, travelNow, type LoopPath } from './playhead'

/** How a pattern is played, apart from its speed. */
export interface PlaybackOptions extends Omit<SeededShaping, 'bpm'> {
  readonly direction: Direction
  readonly audible: boolean
  /** Its notes trigger lanes even while it is not audible, so that a slot which is solo still ducks. */
  readonly triggers: boolean
  /** The grid in beats that a synced loop keeps to. */
  readonly sync: number
}

export const DEFAULT_OPTIONS: PlaybackOptions = {
  direction: 'forward',
  audible: true,
  triggers: true,
  sync: 0,
  closeSeam: false,
  freeGrid: 0,
  seed: 1,
  instruments: BUILT_IN_ONLY,
  quantise: { grid: 0, strength: 1, swing: 0 },
}

export interface Playback {
  readonly pattern: Pattern
  readonly options: PlaybackOptions
}

export function shapePattern({ pattern, options }: Playback, bpm: number): ShapedPattern {
  const lanes = pattern.lanes.filter(
    (lane) =>
      (options.audible || (options.triggers && lane.kind === 'notes')) &&
      !lane.settings.muted &&
      !(lane.kind === 'control' && lane.target.kind === 'field'),
  )
  return {
    pattern,
    lanes,
    shaping: { ...options, bpm },
    direction: options.direction,
    isSilent: !options.audible,
  }
}

export function sameOptions(a: PlaybackOptions, b: PlaybackOptions): boolean {
  return (Object.keys(DEFAULT_OPTIONS) as (keyof PlaybackOptions)[]).every((key) => a[key] === b[key])
}

export function samePath(a: Playback, b: Playback): boolean {
  const [one, other] = [pathOf(a), pathOf(b)]
  return (
    a.pattern.unit === b.pattern.unit &&
    one.direction === other.direction &&
    one.span.start === other.span.start &&
    one.span.end === other.span.end
  )
}

/** Carries a running player over to another playback: a synced loop keeps its phase, and a free one its position. */
export function carryOver(clock: Clock, player: Player, from: Playback, to: Playback): void {
  const shaped = shapePattern(to, clock.tempo)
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
    player.play(shaped, to.options.sync > 0 ? onGrid(motion, to.options.sync) : motion)
  } else if (samePath(from, to)) player.replace(shaped)
  // Keeping the position changes the travel, which would make lanes of their own length leap.
  else if (to.pattern.unit === 'seconds' && !to.pattern.lanes.every(drifts))
    player.replace(shaped, (travel) => travelKeepingPosition(travel, pathOf(from), pathOf(to)))
  else player.replace(shaped, (travel) => (to.options.direction === 'oneShot' ? travel % length : travel))
}

function pathOf({ pattern, options }: Playback): LoopPath {
  return { span: loopSpan(pattern), direction: options.direction }
}

/** The nearest motion whose passes begin on the grid. */
function onGrid(motion: Motion, grid: number): Motion {
  const passBegan = motion.at - motion.travel / motion.speed
  return { ...motion, at: Math.round(passBegan / grid) * grid, travel: 0 }
}
