import type { ControlInput } from '../mapping/control-input'

/** A pad's pressure may still be falling this long after its release. */
const AFTER_RELEASE_SECONDS = 0.1

/** Tells when a channel's pressure comes from a mapped pad, and so is not playing. */
export class PadPressure {
  private readonly channels = new Map<number, { pads: Set<number>; keys: Set<number>; releasedAt: number }>()

  /** Takes each of a device's messages. Returns whether it is such pressure. */
  observe({ kind, midiChannel, number, value, time }: ControlInput, isMapped: boolean): boolean {
    if (kind !== 'note' && kind !== 'pressure') return false
    let channel = this.channels.get(midiChannel)
    if (!channel)
      this.channels.set(midiChannel, (channel = { pads: new Set(), keys: new Set(), releasedAt: -Infinity }))
    const { pads, keys } = channel
    if (kind === 'pressure')
      return keys.size === 0 && (pads.size > 0 || time - channel.releasedAt <= AFTER_RELEASE_SECONDS)
    if (value > 0) (isMapped ? pads : keys).add(number)
    else if (pads.delete(number)) channel.releasedAt = time
    else keys.delete(number)
    return false
  }
}
