import type { Device } from '../../core/model/hardware/device'
import { formatNamed, joinValue, namedControl, overridesCc } from '../../core/model/hardware/named-control'
import { MidiDecoder } from '../../core/model/midi/decode'
import { targetKey, type ControlTarget } from '../../core/model/pattern/target'

/** Follows one port's messages in one direction, since an NRPN or a 14-bit value takes several. */
export class MessageNamer {
  private readonly decoder = new MidiDecoder()
  private readonly values = new Map<string, number>()

  /** Such as "VCF cutoff: 84". Undefined for a message that the device's list does not name. */
  name(device: Device, bytes: readonly number[]): string | undefined {
    const [gesture] = this.decoder.decode(bytes, overridesCc(device, bytes[1]!))
    if (gesture?.type !== 'control') return undefined
    const control = namedControl(device, gesture.target)
    if (!control) return undefined
    const { name, coarse, fine } = control
    this.values.set(targetKey(gesture.target), gesture.value)
    if (!fine) return `${name}: ${formatNamed(control, gesture.value)}`
    // A high byte sets the low one to 0, until that follows.
    if (targetKey(gesture.target) === targetKey(coarse)) this.values.set(targetKey(fine), 0)
    const byte = (target: ControlTarget): number => this.values.get(targetKey(target)) ?? 0
    return `${name}: ${formatNamed(control, joinValue(control, byte(coarse), byte(fine)))}`
  }
}
