import { firstAfter, firstAtOrAfter } from '../../util/numbers'
import { withoutUndefined } from '../../util/objects'
import { GESTURE_SETTINGS, type ControlLane, type Lane, type LaneSettings, type Pattern } from './pattern'
import { isMidiControl, onPort, targetKey, type ControlTarget, type MidiControl } from './target'

// Some values take several messages: the two bytes of a 14-bit CC or of a parameter, or a bank and a program.
// Each message has a lane of its own, so that MIDI replays byte for byte. This file says which lanes form a group.

/** The messages of one value are no further apart than this, in seconds or beats. */
const GROUP_GAP = 0.02
/** Some keyboards pause between a bank and its program. */
const PROGRAM_GAP = 0.2
/** Not imported from ../midi, which depends on this folder. */
const LOW_BYTE_OFFSET = 32
/** So many of a pair's first values decide whether it is one, and which byte it sends first. */
const VALUES_SAMPLED = 8

/** Bank select, high and low, and the program: the order in which a receiver needs them. */
function programParts({ port, midiChannel }: MidiControl): MidiControl[] {
  const parts: MidiControl[] = [
    { kind: 'cc', midiChannel, number: 0 },
    { kind: 'cc', midiChannel, number: LOW_BYTE_OFFSET },
    { kind: 'program', midiChannel },
  ]
  return parts.map((part) => onPort(part, port))
}

export function isProgramPart(target: ControlTarget): boolean {
  return (
    target.kind === 'program' ||
    (target.kind === 'cc' && (target.number === 0 || target.number === LOW_BYTE_OFFSET))
  )
}

/** The controls that may form one value with this one, itself included, with the high byte first. */
export function possibleGroup(target: ControlTarget): MidiControl[] {
  if (!isMidiControl(target)) return []
  if (isProgramPart(target)) return programParts(target)
  if (!('number' in target) || target.kind === 'polyPressure') return []
  if (target.kind === 'cc') {
    if (target.number >= 2 * LOW_BYTE_OFFSET) return []
    const high = target.number % LOW_BYTE_OFFSET
    return [high, high + LOW_BYTE_OFFSET].map((number) => ({ ...target, number }))
  }
  const kinds = target.kind.startsWith('rpn')
    ? (['rpn', 'rpnFine'] as const)
    : (['nrpn', 'nrpnFine'] as const)
  return kinds.map((kind) => ({ ...target, kind }))
}

/** The lanes that carry one value with this one, itself included, in the order in which they are sent. */
export function groupOf(pattern: Pattern, lane: Lane): Lane[] {
  const members = lane.kind === 'control' ? lanesOf(pattern, possibleGroup(lane.target), lane.layer) : []
  if (members.length < 2) return [lane]
  const [high, low] = members as [ControlLane, ControlLane]
  if (members.at(-1)!.target.kind === 'program') return members
  // Two unrelated knobs may well use CC 1 and CC 33. The bytes of one value come together.
  const gaps = Array.from(high.times.subarray(0, VALUES_SAMPLED), (time) => gapToNearest(low.times, time))
  const paired = gaps.filter((gap) => Math.abs(gap) <= GROUP_GAP)
  if (high.target.kind === 'cc' && paired.length * 2 <= gaps.length) return [lane]
  const lead = high.times[0]! - low.times[0]!
  return lead > 0 && lead <= GROUP_GAP ? [low, high] : members
}

/** Of some settings, those that all the lanes of a group must have alike, or its messages would come apart. */
export function sharedSettings(settings: Partial<LaneSettings>): Partial<LaneSettings> {
  const keys = ['muted', 'length', ...GESTURE_SETTINGS] as const
  return withoutUndefined(Object.fromEntries(keys.map((key) => [key, settings[key]])))
}

/** When the value began of which a point is a part: the time of the first of its messages. */
export function groupTime(group: readonly Lane[], lane: Lane, index: number): number {
  const gap = lane.kind === 'control' && isProgramPart(lane.target) ? PROGRAM_GAP : GROUP_GAP
  const previous = lane.times[index - 1] ?? -Infinity
  let time = lane.times[index]!
  for (let member = group.indexOf(lane) - 1; member >= 0; member--) {
    const { times } = group[member]!
    const earlier = times[firstAfter(times, time) - 1] ?? -Infinity
    if (earlier > previous && time - earlier <= gap) time = earlier
  }
  return time
}

export function lanesOf(pattern: Pattern, targets: readonly ControlTarget[], layer?: number): ControlLane[] {
  return targets.flatMap((target) => {
    const key = targetKey(target)
    const isIt = (lane: Lane): lane is ControlLane =>
      lane.kind === 'control' &&
      lane.target.kind === target.kind &&
      targetKey(lane.target) === key &&
      lane.layer === layer
    return pattern.lanes.find(isIt) ?? []
  })
}

function gapToNearest(times: Float64Array, time: number): number {
  const next = firstAtOrAfter(times, time)
  return Math.min((times[next] ?? Infinity) - time, time - (times[next - 1] ?? -Infinity))
}
