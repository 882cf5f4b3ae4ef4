import { findLane } from '../../model/pattern/lanes'
import { laneKey, MAX_LANE_SPEED, MAX_TAKES, MIN_LANE_SPEED } from '../../model/pattern/pattern'
import type { ControlLane, LaneSettings, Trigger } from '../../model/pattern/pattern'
import { SLOT_COUNT } from '../../model/set/slot'
import { excerpt } from '../../util/text'
import { UserError } from '../../util/user-error'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

/** A channel's lane goes by the channel's name alone. */
const CHANNEL_PREFIX = 'channel:'
const args = check('lane')

const READERS = {
  muted: (value) => args.flag('muted', value),
  depth: (value) => args.between('depth', value, -2, 2),
  offset: (value) => args.between('offset', value, -1, 1),
  mode: (value) => args.oneOf('mode', value, ['set', 'add']),
  trigger: readTrigger,
  speed: (value) => args.between('speed', value, MIN_LANE_SPEED, MAX_LANE_SPEED),
  fade: (value) => args.between('fade', value, 0, 1),
  blend: (value) => args.between('blend', value, 0, MAX_TAKES),
  vary: (value) => args.between('vary', value, 0, 1),
} satisfies { [Field in keyof LaneSettings]?: (value: unknown) => LaneSettings[Field] }

type ScriptSetting = keyof typeof READERS

/** The host's side of a slot's `lanes` and `lane(name)`. */
export function laneFunctions({ context, scheduler }: ApiState): HostFunctions {
  function slotOf(id: unknown): ReturnType<typeof context.slot> {
    if (Number(id) > SLOT_COUNT) throw new UserError('pattern_time: only a slot has lanes')
    return context.slot(Number(id))
  }

  function namesIn(id: unknown): string[] {
    const controls = slotOf(id).settings.pattern?.lanes.filter(({ kind }) => kind === 'control') ?? []
    return controls.map((lane) => laneKey(lane).replace(new RegExp(`^${CHANNEL_PREFIX}`), ''))
  }

  function laneOf(id: unknown, given: unknown): ControlLane {
    const name = typeof given === 'string' ? given : args.refuse('name', 'a name in quotes', given)
    const { pattern } = slotOf(id).settings
    const lane = pattern && (findLane(pattern, CHANNEL_PREFIX + name) ?? findLane(pattern, name))
    if (lane?.kind === 'control') return lane
    const known = namesIn(id)
      .slice(0, 8)
      .map((each) => `'${each}'`)
      .join(', ')
    throw new UserError(
      `lane: slot ${Number(id)} has no lane '${excerpt(name)}'${known && `; it has ${known}`}`,
    )
  }

  return {
    'lane.names': namesIn,
    'lane.get': (id, name, field) => {
      const { settings, takes } = laneOf(id, name)
      return field === 'takes' ? takes.length : settings[field as ScriptSetting]
    },
    'lane.set': (id, name, field, value) => {
      if (field === 'takes') throw new UserError('lane: takes cannot be assigned; choose one with blend')
      const settings = { [field as ScriptSetting]: READERS[field as ScriptSetting](value) }
      // It reaches the window and the journal, so it costs as much as several notes.
      scheduler.spend('notes', 4)
      slotOf(id).setLane(laneKey(laneOf(id, name)), settings)
    },
  }
}

function readTrigger(value: unknown): Trigger | null {
  if (value === null || value === undefined) return null
  const isTrigger =
    typeof value === 'object' && Object.keys(value).every((key) => key === 'slot' || key === 'pitch')
  if (!isTrigger) args.refuse('trigger', 'null, or { slot, pitch }', value)
  const { slot = null, pitch = null } = value as Partial<Trigger>
  return {
    slot: slot === null ? null : args.whole('trigger.slot', slot, 1, SLOT_COUNT),
    pitch: pitch === null ? null : args.whole('trigger.pitch', pitch, 0, 127),
  }
}
