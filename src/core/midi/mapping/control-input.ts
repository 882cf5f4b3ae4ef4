import type { EngineContext } from '../../model/contract/context'
import { overridesCc } from '../../model/hardware/named-control'
import { deviceAt } from '../../model/named-lanes'
import type { MappingSource } from '../../model/set/mapping'
import type { MidiGesture } from '../../model/midi/decode'
import {
  CC,
  channelOf,
  isReservedCc,
  isStep,
  machineCommandOf,
  STATUS,
  type MidiBytes,
} from '../../model/midi/message'

/** One message from a knob, key or switch, in the terms of a mapping's source. */
export interface ControlInput {
  readonly port: string
  readonly time: number
  readonly midiChannel: number
  readonly kind: MappingSource['kind']
  /** Only OSC has one. */
  readonly address?: string
  /** 0 for bend and pressure. */
  readonly number: number
  /** A key is 127 while it is down. */
  readonly value: number
  /** What a parameter's message carries: its low byte, or a step of `value`, which is 1 or −1. */
  readonly part: 'whole' | 'low' | 'step'
}

const SWITCH_ON = 127
const REAL_TIME_BUTTONS: readonly number[] = [STATUS.start, STATUS.continue, STATUS.stop]

export function plainCc(port: string, bytes: MidiBytes, time: number): ControlInput {
  return {
    port,
    time,
    midiChannel: channelOf(bytes),
    kind: 'cc',
    number: bytes[1]!,
    value: bytes[2]!,
    part: 'whole',
  }
}

/** Whether it is a selector or a mode message where it would be played, and not one of that device's own controls. */
export function isCommandCc(
  { set, hands }: EngineContext,
  { kind, number, port, midiChannel }: ControlInput,
): boolean {
  if (kind !== 'cc' || !isReservedCc(number)) return false
  const to = hands.destinationOf(port, midiChannel)
  return !overridesCc(to && deviceAt(set.midi, to), number)
}

/** Start, Continue, Stop or an MMC command, as a button that has been pressed. */
export function transportButton(port: string, bytes: MidiBytes, time: number): ControlInput | undefined {
  const press = { port, time, midiChannel: 1, value: SWITCH_ON, part: 'whole' } as const
  if (REAL_TIME_BUTTONS.includes(bytes[0]!)) return { ...press, kind: 'realTime', number: bytes[0]! }
  const command = machineCommandOf(bytes)
  return command === undefined ? undefined : { ...press, kind: 'mmc', number: command }
}

export function readControl(
  port: string,
  gesture: MidiGesture,
  bytes: MidiBytes,
  time: number,
): ControlInput {
  const midiChannel = channelOf(bytes)
  if (gesture.type !== 'control') {
    const value = gesture.type === 'noteOn' ? SWITCH_ON : 0
    return { port, time, midiChannel, kind: 'note', number: gesture.pitch, value, part: 'whole' }
  }
  const { target, value } = gesture
  const { kind } = target
  const number = 'number' in target ? target.number : kind === 'program' ? value : 0
  if (kind === 'nrpnFine' || kind === 'rpnFine') {
    return { port, time, midiChannel, kind: kind === 'rpnFine' ? 'rpn' : 'nrpn', number, value, part: 'low' }
  }
  if ((kind === 'nrpn' || kind === 'rpn') && isStep(bytes[1]!)) {
    return { port, time, midiChannel, kind, number, value: bytes[1] === CC.increment ? 1 : -1, part: 'step' }
  }
  return { port, time, midiChannel, kind, number, value, part: 'whole' }
}
