// The settings of a lane that a knob can turn while it plays.
import type { Range } from '../../util/range'
import { findLane } from '../pattern/lanes'
import { DEFAULT_LANE_SETTINGS, MAX_LANE_SPEED, MIN_LANE_SPEED, takesOf, type Lane } from '../pattern/pattern'
import type { Action, LiveSubject, Subject } from './action'

/** Within this many octaves of 1×, 2×, ½× and so on, a speed knob settles there: its steps would miss them. */
const SPEED_DETENT = 0.03
/** The same for whole numbers, as a share of the knob's travel. It is just over half a step of a 7-bit knob. */
const DETENT = 0.6 / 127

/** The knob of `blend` covers whatever takes the lane has. */
const RANGES = {
  depth: { min: 0, max: 2 },
  offset: { min: -1, max: 1 },
  speed: { min: MIN_LANE_SPEED, max: MAX_LANE_SPEED, logarithmic: true },
  fade: { min: 0, max: 1 },
  blend: { min: 0, max: 1 },
  vary: { min: 0, max: 1 },
} as const satisfies Record<string, Range>

export type GestureKnob = keyof typeof RANGES
export const GESTURE_KNOBS = Object.keys(RANGES) as GestureKnob[]

/** How far a knob's values may reach. */
export function limitsOf(knob: GestureKnob): Range {
  return knob === 'depth' ? { min: -2, max: 2 } : RANGES[knob]
}

/** What a lane's setting becomes at a value of its knob. */
export function settingAt(lane: Lane, knob: GestureKnob, value: number): number {
  if (knob === 'speed') return settleSpeed(value)
  const scale = knob === 'blend' ? takesOf(lane).length : 1
  const [setting, travel] = [value * scale, (RANGES[knob].max - RANGES[knob].min) * scale]
  return Math.abs(setting - Math.round(setting)) < DETENT * travel ? Math.round(setting) + 0 : setting
}

export function settleSpeed(speed: number): number {
  const octaves = Math.log2(speed)
  return Math.abs(octaves - Math.round(octaves)) < SPEED_DETENT ? 2 ** Math.round(octaves) : speed
}

/** The lane that an action names, or else the one that is in hand. */
export function laneActedOn({ set, settings, lane, turning: { inHand } }: LiveSubject): Lane | undefined {
  const pattern = lane ? settings.pattern : inHand && set.slots[inHand.slot - 1]!.pattern
  return pattern ? findLane(pattern, lane || inHand!.lane) : undefined
}

/** For a command. With neither field, it is for the lane that is in hand. */
export function laneNamed({ number, lane }: Subject): { slot?: number; lane?: string } {
  return lane ? { slot: number, lane } : {}
}

type GestureTurn = { type: 'gesture.turn'; knob: GestureKnob; value: number; gesture: string }

/** The `value` of such a knob's row in the table of actions. */
export function gestureKnob(knob: GestureKnob): NonNullable<Action<GestureTurn, never>['value']> {
  return {
    range: RANGES[knob],
    limits: limitsOf(knob),
    get(subject) {
      const lane = laneActedOn(subject)
      const setting = (lane?.settings ?? DEFAULT_LANE_SETTINGS)[knob]
      return lane && knob === 'blend' ? Math.min(1, setting / (takesOf(lane).length || Infinity)) : setting
    },
    set: (subject, value, gesture) => ({ type: 'gesture.turn', ...laneNamed(subject), knob, value, gesture }),
  }
}
