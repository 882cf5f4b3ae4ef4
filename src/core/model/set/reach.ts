import { instrumentAt } from '../destination'
import { CC } from '../midi/message'
import type { Lane } from '../pattern/pattern'
import { sysExOf } from '../pattern/sysex'
import { isMidiControl, parameterOf, type MidiControl } from '../pattern/target'
import { findInstrument, type InstrumentSettings } from '../sound/instruments'
import { macroNameOf } from '../sound/macro-channels'
import { declaredIn } from './declared'
import { hasScriptNotes } from './instrument-use'
import type { KnobSet } from './set'
import type { SlotData } from './slot'

/** The controllers that the synthesisers answer to. */
const HEARD_CCS: readonly number[] = [
  CC.modulation,
  CC.volume,
  CC.pan,
  CC.expression,
  CC.sustain,
  CC.resonance,
  CC.brightness,
]

const PEDALS: readonly number[] = [CC.sostenuto, CC.soft]

/** Why nothing can come of a lane, as a sentence; undefined if something can. */
export function whyUnheard(set: KnobSet, { destination }: SlotData, lane: Lane): string | undefined {
  const instrument = instrumentAt(destination)
  if (lane.kind === 'data' && instrument && sysExOf(lane.events[0])) return 'Only a MIDI port takes SysEx.'
  if (lane.kind !== 'control') return undefined
  const { target } = lane
  if (isMidiControl(target))
    return instrument &&
      target.port === undefined &&
      !isHeard(target, findInstrument(set.instruments, instrument))
      ? `The ${instrument} instrument does not answer to this control.`
      : undefined
  if (target.kind === 'field') return 'It is a field of a norns pattern.'
  if (set.script.trim()) return undefined
  const parameter = parameterOf(target, declaredIn(set))
  if (!parameter && macroNameOf(target.name)) return 'The set has no such macro.'
  if (!parameter) return 'Only a script can read this channel, and the set has none.'
  const owner = findInstrument(set.instruments, parameter.group)?.id
  const isPlayed = (slot: SlotData): boolean =>
    instrumentAt(slot.destination) === owner || hasScriptNotes(slot, owner!)
  return owner && !set.slots.some(isPlayed) ? `No slot plays the ${owner} instrument.` : undefined
}

function isHeard(control: MidiControl, instrument: InstrumentSettings | undefined): boolean {
  // A bank's modulators can take any controller.
  if (instrument?.type === 'soundFont' && (control.kind === 'cc' || control.kind === 'program')) return true
  if (instrument?.type === 'sampler' && control.kind === 'cc' && PEDALS.includes(control.number)) return true
  if (control.kind === 'cc') return HEARD_CCS.includes(control.number)
  return control.kind !== 'program' && control.kind !== 'nrpn' && control.kind !== 'nrpnFine'
}
