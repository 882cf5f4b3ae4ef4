import type { PortList } from '../../model/contract/midi-commands'
import type { MidiBytes } from '../../model/midi/message'
import { sysExOf } from '../../model/pattern/sysex'
import type { Mapping } from '../../model/set/mapping'
import type { Applied } from './profiles'

export type SendToDevice = (port: string, bytes: MidiBytes) => void

/** Owns which of the controllers that have a profile are in use: in the profile's mode, and showing its lights. */
export class Devices {
  /** The mappings of those profiles. It is the same set until that changes. */
  mappings: ReadonlySet<Mapping> = new Set()
  private readonly inUse = new Map<string, Applied>()

  /** `darken` puts out the lights of an output. */
  constructor(
    private readonly send: SendToDevice,
    private readonly darken: (output: string) => void,
  ) {}

  /** Takes the controllers that are given, by input, and hands back the rest and any whose profile has changed. */
  follow(applied: ReadonlyMap<string, Applied>, { outputs }: PortList): void {
    const leaving = [...this.inUse].filter(([input, used]) => applied.get(input) !== used)
    for (const [input, { output, profile }] of leaving) {
      this.inUse.delete(input)
      this.darken(output!)
      if (outputs.includes(output!)) this.sendAll(output!, profile.mode?.leave)
    }
    const entering = [...applied].filter(([input, { output }]) => output !== null && !this.inUse.has(input))
    for (const [input, device] of entering) {
      this.inUse.set(input, device)
      this.sendAll(device.output!, device.profile.mode?.enter)
    }
    if (leaving.length + entering.length > 0)
      this.mappings = new Set([...this.inUse.values()].flatMap(({ mappings }) => mappings))
  }

  /** For a device that has lost its mode without leaving, as in a short loss of power. */
  enterAgain(): void {
    for (const { output, profile } of this.inUse.values()) this.sendAll(output!, profile.mode?.enter)
  }

  private sendAll(output: string, messages: readonly string[] = []): void {
    for (const sysEx of messages) this.send(output, sysExOf({ sysEx })!)
  }
}
