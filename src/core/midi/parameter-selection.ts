import { CC } from './message'

export interface SelectedParameter {
  readonly kind: 'nrpn' | 'rpn'
  readonly number: number
}

/** Both halves at 127 mean that nothing is selected. */
export const NULL_PARAMETER = 16383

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
