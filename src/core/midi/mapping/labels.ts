import { actionOf } from '../../model/contract/actions'
import { DATA_LANE_KEY } from '../../model/pattern/pattern'
import {
  isMidiControl,
  midiControlSchema,
  parameterOf,
  splitTargetKey,
  type ControlTarget,
  type MidiControl,
} from '../../model/pattern/target'
import type { MappingSource, MappingTarget } from '../../model/set/mapping'
import { fullLabel, parameterNamed } from '../../model/sound/parameters'
import { capitalise } from '../../util/text'
import { describeMessage, machineCommandName, noteName } from '../../model/midi/describe'
import { isValidMessage } from '../../model/midi/message'
import type { Instruments } from '../../model/sound/instruments'

export function describeTarget(target: MappingTarget, instruments: Instruments): string {
  switch (target.kind) {
    case 'channel':
      return describeChannel(target.name, instruments)
    case 'midi':
      return `Send ch ${target.control.midiChannel} ${describeSource(target.control)}${toPort(target.control.port)}`
    case 'slot':
    case 'strip':
    case 'lane':
    case 'clip':
      return `${target.slot ? `Slot ${target.slot}` : 'Selected slot'} · ${describeWithinSlot(target, instruments)}`
    case 'global':
      return actionOf(target).label
    case 'knob':
      return `Knob ${target.number}`
    case 'scene':
      return describePad(`scene ${target.scene}`, target.action)
    case 'shift':
      return `Shift ${target.number}`
    case 'page':
      return `${target.step < 0 ? 'Previous' : 'Next'} ${Math.abs(target.step)} ${target.of}`
    case 'scriptKey':
      return `Script key ${target.number}`
    case 'scriptEncoder':
      return `Script encoder ${target.number}`
  }
}

/** Such as "Overdub" or "Mute lane Bass · Cutoff". */
export function describeWithinSlot(
  target: Extract<MappingTarget, { slot: unknown }>,
  instruments: Instruments,
): string {
  if (target.kind === 'strip') return `Instrument’s ${target.control}`
  if (target.kind === 'clip') return describePad(`clip ${target.clip}`, target.action)
  const { label } = actionOf(target)
  if (target.kind !== 'lane') return label
  const isVerb = target.action === 'mute' || target.action === 'clear'
  return `${label} ${isVerb ? 'lane' : 'of lane'} ${describeLane(target.lane, instruments)}`
}

function describePad(name: string, action: string | undefined): string {
  return capitalise(action ? `${action === 'fill' ? 'fill with' : action} ${name}` : name)
}

/** Goes by the `laneKey` alone, since a mapping outlives its lane. */
function describeLane(key: string, instruments: Instruments): string {
  const [, layer, beneath] = /^layer(\d+):(.+)$/s.exec(key) ?? []
  if (beneath) return `${describeLane(beneath, instruments)}, layer ${layer}`
  const [port, rest] = splitTargetKey(key)
  const [kind, ...parts] = rest.split(':')
  const name = parts.join(':')
  if (kind === 'channel' || kind === 'field') return describeChannel(name, instruments)
  if (kind === 'notes') return Number(name) ? `Notes, ch ${name}` : `${capitalise(name)} notes`
  const control = midiControlSchema.safeParse({
    kind,
    midiChannel: Number(parts[0]),
    number: Number(parts[1]),
  }).data
  if (control) return `${describeSource(control)}, ch ${control.midiChannel}${toPort(port)}`
  return key === DATA_LANE_KEY ? 'Events' : key
}

function toPort(port: string | undefined): string {
  return port === undefined ? '' : ` to ${port}`
}

/** A control in a word or two, such as "CC 16". */
export function describeSource(source: MappingSource | MidiControl): string {
  const number = 'number' in source ? source.number : 0
  switch (source.kind) {
    case 'note':
      return `Note ${noteName(number)}`
    case 'polyPressure':
      return `${noteName(number)} pressure`
    case 'program':
      return 'number' in source ? `Program ${number}` : 'Program'
    case 'realTime':
      return isValidMessage([number]) ? `MIDI ${describeMessage([number])}` : `Status ${number}`
    case 'mmc':
      return machineCommandName(number)
    case 'osc':
      return number > 0 ? `${source.address} (${number + 1})` : source.address!
    case 'bend':
      return 'Bend'
    case 'pressure':
      return 'Pressure'
    case 'nrpnFine':
    case 'rpnFine':
      return `${source.kind.replace('Fine', '').toUpperCase()} ${number} fine`
    default:
      return `${source.kind.toUpperCase()} ${number}`
  }
}

function describeChannel(name: string, instruments: Instruments): string {
  const parameter = parameterNamed(name, instruments)
  return parameter ? fullLabel(parameter, ' · ') : name
}

/** Such as "Cutoff" or "CC 74". */
export function controlName(target: ControlTarget, instruments: Instruments): string {
  return isMidiControl(target)
    ? describeSource(target)
    : (parameterOf(target, instruments)?.label ?? target.name)
}
