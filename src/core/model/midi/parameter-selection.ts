import { CC, type MidiBytes } from './message'

export interface SelectedParameter {
  readonly kind: 'nrpn' | 'rpn'
  readonly number: number
}

/** Both halves at 127 mean that nothing is selected. */
const NULL_PARAMETER = 16383

/** The two messages that select a parameter, or none at all. */
export function selectorsFor(status: number, parameter: SelectedParameter | null): MidiBytes[] {
  const number = parameter?.number ?? NULL_PARAMETER
  const [high, low] = parameter?.kind === 'nrpn' ? [CC.nrpnHigh, CC.nrpnLow] : [CC.rpnHigh, CC.rpnLow]
  return [
    [status, high, number >> 7],
    [status, low, number & 0x7f],
  ]
}

/** Follows CC 98 to 101 on one MIDI channel, as a receiver does. */
export class ParameterSelection {
  current: SelectedParameter | null = null
  // A sender may leave out the half that has not changed.
  private readonly numbers = { nrpn: 0, rpn: 0 }

  select(ccNumber: number, value: number): void {
    const kind = ccNumber <= CC.nrpnHigh ? 'nrpn' : 'rpn'
    const isHigh = ccNumber === CC.nrpnHigh || ccNumber === CC.rpnHigh
    const before = this.numbers[kind]
    const number = isHigh ? (value << 7) | (before & 0x7f) : (before & ~0x7f) | value
    this.numbers[kind] = number
    this.current = number === NULL_PARAMETER ? null : { kind, number }
  }
}
