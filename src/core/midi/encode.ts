import { RELEASED_BY_NOTE_ON, type KeyGesture } from '../pattern/gesture'
import type { MidiControl } from '../pattern/target'

export function encodeKey({ type, midiChannel, pitch, velocity }: KeyGesture): number[] {
  const channel = midiChannel - 1
  if (type === 'noteOn') return [0x90 | channel, pitch, velocity]
  return velocity === RELEASED_BY_NOTE_ON ? [0x90 | channel, pitch, 0] : [0x80 | channel, pitch, velocity]
}

/** One for each receiver, since it remembers which parameter is selected there. */
export class ControlEncoder {
  private readonly selected = new Map<number, string>()

  encode(control: MidiControl, value: number): number[][] {
    const channel = control.midiChannel - 1
    switch (control.kind) {
      case 'cc':
        return [[0xb0 | channel, control.number, value]]
      case 'polyPressure':
        return [[0xa0 | channel, control.number, value]]
      case 'program':
        return [[0xc0 | channel, value]]
      case 'pressure':
        return [[0xd0 | channel, value]]
      case 'bend':
        return [[0xe0 | channel, value & 0x7f, value >> 7]]
      default:
        return this.encodeParameter(0xb0 | channel, control.kind, control.number, value)
    }
  }

  private encodeParameter(
    status: number,
    kind: 'nrpn' | 'nrpnFine' | 'rpn' | 'rpnFine',
    number: number,
    value: number,
  ): number[][] {
    const isFine = kind.endsWith('Fine')
    const [high, low] = kind.startsWith('rpn') ? [101, 100] : [99, 98]
    const parameter = `${high}:${number}`
    const data = [status, isFine ? 38 : 6, value]
    // A fine byte follows its coarse byte directly; selecting again between them would reset some synthesisers.
    if (isFine && this.selected.get(status) === parameter) return [data]
    this.selected.set(status, parameter)
    return [[status, high, number >> 7], [status, low, number & 0x7f], data]
  }
}
