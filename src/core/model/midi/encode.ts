import { RELEASED_BY_NOTE_ON, type KeyGesture } from '../pattern/gesture'
import type { MidiControl } from '../pattern/target'
import { CC, STATUS, type MidiBytes } from './message'
import { selectorsFor } from './parameter-selection'

export function encodeKey({ type, midiChannel, pitch, velocity }: KeyGesture): number[] {
  const channel = midiChannel - 1
  if (type === 'noteOn') return [STATUS.noteOn | channel, pitch, velocity]
  return velocity === RELEASED_BY_NOTE_ON
    ? [STATUS.noteOn | channel, pitch, 0]
    : [STATUS.noteOff | channel, pitch, velocity]
}

/** One for each receiver, since it remembers which parameter is selected there. */
export class ControlEncoder {
  private readonly selected = new Map<number, string>()

  encode(control: MidiControl, value: number): MidiBytes[] {
    const channel = control.midiChannel - 1
    switch (control.kind) {
      case 'cc':
        return [[STATUS.cc | channel, control.number, value]]
      case 'polyPressure':
        return [[STATUS.polyPressure | channel, control.number, value]]
      case 'program':
        return [[STATUS.program | channel, value]]
      case 'pressure':
        return [[STATUS.pressure | channel, value]]
      case 'bend':
        return [[STATUS.bend | channel, value & 0x7f, value >> 7]]
      default:
        return this.encodeParameter(STATUS.cc | channel, control.kind, control.number, value)
    }
  }

  private encodeParameter(
    status: number,
    kind: 'nrpn' | 'nrpnFine' | 'rpn' | 'rpnFine',
    number: number,
    value: number,
  ): MidiBytes[] {
    const isFine = kind.endsWith('Fine')
    const family = kind.startsWith('rpn') ? 'rpn' : 'nrpn'
    const parameter = `${family}:${number}`
    const data = [status, isFine ? CC.dataFine : CC.data, value]
    // A fine byte follows its coarse byte directly; selecting again between them would reset some synthesisers.
    if (isFine && this.selected.get(status) === parameter) return [data]
    this.selected.set(status, parameter)
    return [...selectorsFor(status, { kind: family, number }), data]
  }
}
