import { isMidiControl, parameterOf, type ControlTarget, type MidiControl } from '../../model/pattern/target'
import type { GLOBAL_ACTIONS, MappingSource, MappingTarget, SLOT_ACTIONS } from '../../model/set/mapping'
import { parameterNamed } from '../../model/sound/parameters'
import { capitalise } from '../../util/text'
import { noteName } from '../../model/midi/describe'

export const SLOT_ACTION_LABELS: Readonly<Record<(typeof SLOT_ACTIONS)[number], string>> = {
  cycle: 'Record, play, stop',
  footswitch: 'Footswitch',
  record: 'Record',
  overdub: 'Overdub',
  holdOverdub: 'Overdub while held',
  toggle: 'Play or stop',
  play: 'Play',
  stop: 'Stop',
  clear: 'Clear',
  capture: 'Capture',
  mute: 'Mute',
  solo: 'Solo',
  select: 'Select',
  reverse: 'Reverse',
  double: 'Double',
  halve: 'Halve',
  duplicate: 'Duplicate',
  setTempo: 'Take tempo from loop',
  speed: 'Speed',
}

const GLOBAL_ACTION_LABELS: Readonly<Record<(typeof GLOBAL_ACTIONS)[number], string>> = {
  togglePlay: 'Play or stop',
  play: 'Play',
  stop: 'Stop',
  tap: 'Tap tempo',
  tempo: 'Tempo',
  metronome: 'Metronome',
  undo: 'Undo',
  redo: 'Redo',
  panic: 'Panic',
  nextSlot: 'Next slot',
  previousSlot: 'Previous slot',
  stopSlots: 'Stop all slots',
  nextScene: 'Next scene',
  previousScene: 'Previous scene',
  addScene: 'Add a scene',
  runScript: 'Run the script',
  stopScript: 'Stop the script',
  recordPerformance: 'Record performance',
}

export function describeTarget(target: MappingTarget): string {
  switch (target.kind) {
    case 'channel':
      return describeChannel(target.name)
    case 'midi':
      return `Send ch ${target.control.midiChannel} ${describeSource(target.control)}`
    case 'slot':
      return `${target.slot ? `Slot ${target.slot}` : 'Selected slot'} · ${SLOT_ACTION_LABELS[target.action]}`
    case 'global':
      return GLOBAL_ACTION_LABELS[target.action]
    case 'scene':
      return `Scene ${target.scene}`
    case 'scriptKey':
      return `Script key ${target.number}`
    case 'scriptEncoder':
      return `Script encoder ${target.number}`
  }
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

function describeChannel(name: string): string {
  const parameter = parameterNamed(name)
  if (!parameter) return name
  return `${capitalise(parameter.group)} · ${parameter.label}`
}

/** Such as "Cutoff" or "CC 74". */
export function controlName(target: ControlTarget): string {
  return isMidiControl(target) ? describeSource(target) : (parameterOf(target)?.label ?? target.name)
}
