import { actionOf, isActionTarget } from '../../model/contract/actions'
import type { Notice } from '../../model/contract/state'
import {
  isMidiControl,
  midiRange,
  targetKey,
  targetRange,
  type ControlTarget,
} from '../../model/pattern/target'
import type { Mapping, MappingSource, MappingTarget } from '../../model/set/mapping'
import type { KnobSet } from '../../model/set/set'
import { BUILT_IN_ONLY, type Instruments } from '../../model/sound/instruments'
import type { Range } from '../../util/range'

const UNIT_RANGE: Range = { min: 0, max: 1 }

/** Equal for equal targets. For a channel or a MIDI control it is the `targetKey`. */
export function mappingTargetKey(target: MappingTarget): string {
  switch (target.kind) {
    case 'channel':
      return targetKey(target)
    case 'midi':
      return targetKey(target.control)
    case 'slot':
      return `slot:${target.slot}:${target.action}`
    case 'strip':
      return `strip:${target.slot}:${target.control}`
    case 'lane':
      return `lane:${target.slot}:${target.action}:${target.lane}`
    case 'global':
      return `global:${target.action}`
    case 'scene':
      return `scene:${target.scene}:${target.action}`
    case 'clip':
      return `clip:${target.slot}:${target.clip}:${target.action}`
    case 'page':
      return `page:${target.of}:${target.step}`
    default:
      return `${target.kind}:${target.number}`
  }
}

/** What to learn for an on-screen knob. A field of a norns pattern cannot be played, so it has none. */
export function mappingTargetFor(control: ControlTarget): MappingTarget | undefined {
  if (isMidiControl(control)) return { kind: 'midi', control }
  return control.kind === 'channel' ? control : undefined
}

/** What a knob covers unless its mapping has a range; undefined for a target that is not a value. */
export function defaultRange(target: MappingTarget, instruments: Instruments): Range | undefined {
  if (target.kind === 'channel') return targetRange(target, instruments) ?? UNIT_RANGE
  if (target.kind === 'knob' || target.kind === 'strip') return UNIT_RANGE
  if (target.kind === 'midi') return midiRange(target.control)
  return isActionTarget(target) ? actionOf(target).value?.range : undefined
}

/** Whether the target is pressed, rather than turned. */
export function isPressed(target: MappingTarget): boolean {
  return target.kind !== 'scriptEncoder' && !defaultRange(target, BUILT_IN_ONLY)
}

/** Anybody on the network can send OSC, so it must not run code. Opening and saving cannot be mapped at all. */
export function refusalOf(kind: MappingSource['kind'], target: MappingTarget): Notice | undefined {
  const isRefused = kind === 'osc' && target.kind === 'global' && target.action === 'runScript'
  return isRefused
    ? { level: 'warning', text: 'OSC cannot run the script. Use a MIDI control for that.' }
    : undefined
}

/** What to learn for each of the eight knobs: the knob itself while it follows the selected slot, or else its target. */
export function knobTargets(set: KnobSet): MappingTarget[] {
  return set.knobs.flatMap((control, index): MappingTarget | [] =>
    set.followingKnobs.includes(index + 1)
      ? { kind: 'knob', number: index + 1 }
      : (mappingTargetFor(control) ?? []),
  )
}

/** A mapping that the user has edited or saved is no longer automatic. */
export function chosen(mapping: Mapping): Mapping {
  const copy = { ...mapping }
  delete copy.automatic
  return copy
}
