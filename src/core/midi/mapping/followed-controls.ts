import { pinnedTarget } from '../../looping/router/route'
import { mainStream } from '../../model/hardware/named-control'
import { controlNames } from '../../model/named-lanes'
import type { ControlTarget } from '../../model/pattern/target'
import { knobsFor } from '../../model/set/knobs'
import type { MappingTarget } from '../../model/set/mapping'
import type { KnobSet } from '../../model/set/set'
import { countAdded } from '../../model/sound/instruments'

/** A target that stands for another, which changes with the set. */
export type FollowingTarget = Extract<MappingTarget, { kind: 'knob' | 'strip' }>

/** General MIDI's volume, pan, brightness, chorus and reverb. */
const PORT_STRIP = { level: 7, pan: 10, tone: 74, delay: 93, reverb: 91 }

/** What it turns at the moment. */
export function followedControl(target: FollowingTarget, set: KnobSet): ControlTarget {
  const { knobs, midi, slots, selectedSlot, instruments } = set
  if (target.kind === 'knob') {
    const knob = knobs[target.number - 1]!
    const named = controlNames(midi, slots[selectedSlot - 1]!.destination)(knob)
    return named ? mainStream(named) : knob
  }
  const { control, slot, otherwise } = target
  if (otherwise !== undefined && countAdded(instruments) === 0) return { kind: 'channel', name: otherwise }
  const to = slots[(slot ?? selectedSlot) - 1]!.destination
  if (to.kind === 'port')
    return pinnedTarget(
      { kind: 'cc', midiChannel: to.midiChannel ?? 1, number: PORT_STRIP[control] },
      to,
      midi.mainOutput,
    )
  return control === 'tone'
    ? knobsFor(to, instruments)[0]!
    : { kind: 'channel', name: `${to.instrument}.${control}` }
}
