import { fitToRange, fromFraction, toFraction, type Range } from '../util/range'
import { UserError } from '../util/user-error'
import { withoutUndefined } from '../util/objects'
import type { EditCommand } from './contract/commands'
import { destinationOf, outputOf, type Destination } from './destination'
import type { Device } from './hardware/device'
import {
  joinValue,
  namedControl,
  overridesCc,
  splitValue,
  type ControlNames,
  type NamedControl,
} from './hardware/named-control'
import { STATUS, statusOf, type MidiBytes } from './midi/message'
import { joinBytes } from './pattern/bytes'
import { emptyControlLane, type Point } from './pattern/curves'
import { convertLane, drawCurve, eraseSpan } from './pattern/edits'
import { sharedSettings } from './pattern/groups'
import { findLane, putLane } from './pattern/lanes'
import {
  DEFAULT_LANE_SETTINGS,
  laneKey,
  type ControlLane,
  type Curve,
  type Lane,
  type Pattern,
} from './pattern/pattern'
import { laneRange, shapeValue } from './pattern/depth'
import { targetKey, targetRange, type ControlTarget } from './pattern/target'
import { outputSettings, type MidiSettings } from './set/midi-settings'
import { BUILT_IN_ONLY, type Instruments } from './sound/instruments'

// A pattern keeps a lane for each MIDI stream, so a control of two bytes has two. Where a device's list says that they
// belong together, the user sees and edits them as one.

export function deviceAt(midi: MidiSettings, to: Destination): Device | undefined {
  const port = outputOf(to, midi.mainOutput)
  return port === null ? undefined : outputSettings(midi, port).device
}

/** Whether it is a CC that MIDI reserves, but that the device's list makes an ordinary control. */
export function isPlainCcAt(midi: MidiSettings, to: Destination, bytes: MidiBytes): boolean {
  return statusOf(bytes) === STATUS.cc && overridesCc(deviceAt(midi, to), bytes[1]!)
}

/** The names of the controls that are played through a slot with that destination. */
export function controlNames(midi: MidiSettings, to: Destination): ControlNames {
  return (target) => {
    const end = destinationOf(target, to)
    return end.kind === 'port' ? namedControl(deviceAt(midi, end), target, end.midiChannel) : undefined
  }
}

/** A layer with a number of its own is shown and edited as the MIDI that it is. */
export function controlOfLane(lane: Lane, names: ControlNames): NamedControl | undefined {
  return lane.kind === 'control' && !lane.layer ? names(lane.target) : undefined
}

/** The lanes of a control that the pattern has, with the high byte first. */
export function lanesOfControl(pattern: Pattern, { coarse, fine }: NamedControl): ControlLane[] {
  return [coarse, fine].flatMap(
    (target) => (target && (findLane(pattern, targetKey(target)) as ControlLane)) || [],
  )
}

/** Without those that are shown as part of another. */
export function shownLanes(pattern: Pattern, names: ControlNames): Lane[] {
  return pattern.lanes.filter((lane) => {
    const control = controlOfLane(lane, names)
    return !control || lanesOfControl(pattern, control)[0] === lane
  })
}

/** One curve in the control's own values, with each lane's depth and offset already in it. */
export function joinLanes(control: NamedControl, lanes: readonly ControlLane[]): ControlLane {
  const partOf = (target: ControlTarget | null): ControlLane =>
    lanes.find((lane) => target && laneKey(lane) === targetKey(target)) ??
    emptyControlLane(control.coarse, null)
  const [coarse, fine] = [partOf(control.coarse), partOf(control.fine)]
  const join = (high: Curve, low: Curve, before: [number, number]): Curve => {
    const { times, values } = joinBytes(high, low, before, control.fine ? 128 : 1)
    return { times, values: control.spareBits ? values.map((both) => both >> control.spareBits) : values }
  }
  const heard = (lane: ControlLane, value: number): number => shapeValue(lane, value, BUILT_IN_ONLY)
  const startOf = (lane: ControlLane): number => heard(lane, lane.initial ?? lane.values[0] ?? 0)
  const curveOf = (lane: ControlLane, { times, values }: Curve = lane): Curve => ({
    times,
    values: values.map((value) => heard(lane, value)),
  })
  const takes = lanes[0]!.takes.map((_, index) => {
    const [high, low] = [curveOf(coarse, coarse.takes[index]), curveOf(fine, fine.takes[index])]
    return join(high, low, [high.values.at(-1) ?? 0, low.values.at(-1) ?? 0])
  })
  return {
    ...lanes[0]!,
    ...join(curveOf(coarse), curveOf(fine), [startOf(coarse), startOf(fine)]),
    settings: {
      ...DEFAULT_LANE_SETTINGS,
      ...sharedSettings(lanes[0]!.settings),
      ...(lanes[0]!.settings.home !== undefined && {
        home: joinValue(control, coarse.settings.home, fine.settings.home),
      }),
    },
    initial: lanes[0]!.initial === null ? null : joinValue(control, startOf(coarse), startOf(fine)),
    takes,
  }
}

/** An edit of a lane that a device names, in that control's own values. Undefined where names make no difference. */
export function editNamedLane(
  pattern: Pattern,
  lane: Lane,
  command: EditCommand,
  names: ControlNames,
  instruments: Instruments,
): Pattern | undefined {
  if (lane.kind !== 'control') return undefined
  const control = controlOfLane(lane, names)
  if (command.type === 'lane.retarget') return retarget(pattern, lane, command.target, names, instruments)
  if (!control?.fine) return undefined
  const members = lanesOfControl(pattern, control)
  switch (command.type) {
    case 'lane.clear':
      return without(pattern, members)
    case 'lane.erase':
      return members.map((member) => eraseSpan(member, command)).reduce(putLane, pattern)
    case 'lane.update': {
      const changed = members.map((member) => {
        const changes =
          member === lane ? withoutUndefined(command.settings) : sharedSettings(command.settings)
        return { ...member, settings: { ...member.settings, ...changes } }
      })
      return changed.reduce(putLane, pattern)
    }
    case 'lane.draw':
      return draw(pattern, control, lane, command.points)
    default:
      return undefined
  }
}

function draw(pattern: Pattern, control: NamedControl, lane: ControlLane, points: readonly Point[]): Pattern {
  const bytes = points.map(({ value }) => splitValue(control, fitToRange(control.range, value)))
  const drawn = bytes[0]!.map(([target], byte) => {
    const old = (findLane(pattern, targetKey(target)) as ControlLane | undefined) ?? {
      ...emptyControlLane(target, lane.initial === null ? null : 0),
      settings: { ...DEFAULT_LANE_SETTINGS, ...sharedSettings(lane.settings) },
    }
    return drawCurve(
      old,
      points.map(({ time }, index) => ({ time, value: bytes[index]![byte]![1] })),
      pattern.length,
      BUILT_IN_ONLY,
    )
  })
  return inPlaceOf(pattern, lanesOfControl(pattern, control), drawn)
}

function retarget(
  pattern: Pattern,
  lane: ControlLane,
  target: ControlTarget,
  names: ControlNames,
  instruments: Instruments,
): Pattern | undefined {
  const [from, to] = [controlOfLane(lane, names), lane.layer ? undefined : names(target)]
  if ((!from && !to) || target.kind === 'field') return undefined
  const members = from ? lanesOfControl(pattern, from) : [lane]
  const targets = to ? splitValue(to, 0).map(([stream]) => stream) : [target]
  if (targets.some((stream) => targetKey(stream) === laneKey(lane))) return pattern
  if (targets.some((stream) => findLane(pattern, targetKey(stream))))
    throw new UserError('This slot already has a lane for that. Clear it first, or choose another.')

  const whole = from ? joinLanes(from, members) : lane
  const fromRange = from?.range ?? laneRange(lane, instruments)
  const toRange: Range | undefined = to?.range ?? targetRange(target, instruments)
  // Depth and offset work on one byte, so for a control of two they go into its values.
  const shapes = !from && to?.fine
  const { name, home } = { ...lane.settings, ...whole.settings }
  const settings =
    from || shapes
      ? { ...DEFAULT_LANE_SETTINGS, ...sharedSettings(lane.settings), ...withoutUndefined({ name, home }) }
      : lane.settings
  const moved = targets.map((stream, byte): ControlLane => {
    const convert = (stored: number): number => {
      const value = shapes ? shapeValue(lane, stored, instruments) : stored
      const there = toRange ? fromFraction(toRange, toFraction(fromRange, value)) : value
      return to ? splitValue(to, there)[byte]![1] : there
    }
    return convertLane({ ...whole, settings, times: whole.times.slice() }, stream, convert)
  })
  return inPlaceOf(pattern, members, moved)
}

function without(pattern: Pattern, lanes: readonly Lane[]): Pattern {
  return { ...pattern, lanes: pattern.lanes.filter((lane) => !lanes.includes(lane)) }
}

/** The new lanes stand together, in their order: at the same moment, the high byte has to be sent first. */
function inPlaceOf(pattern: Pattern, old: readonly Lane[], lanes: readonly Lane[]): Pattern {
  return {
    ...pattern,
    lanes: pattern.lanes.flatMap((lane) => (lane === old[0] ? lanes : old.includes(lane) ? [] : lane)),
  }
}
