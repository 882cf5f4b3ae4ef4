import type { EventBody } from '../model/events/events'
import { overridesCc } from '../model/hardware/named-control'
import { CC, STATUS } from '../model/midi/message'
import { outputSettings } from '../model/set/midi-settings'
import { namedOutputs } from '../model/set/named-outputs'
import type { KnobSet } from '../model/set/set'

/** Panic also ends notes that Knobloop did not start, so it reaches every channel of every output that the set uses. */
export function panicMessages(set: KnobSet): EventBody[] {
  const ports = new Set([set.midi.mainOutput ?? '', ...namedOutputs(set)].filter((port) => port !== ''))
  return [...ports].flatMap((port) => {
    const { device } = outputSettings(set.midi, port)
    const commands = [CC.sustain, CC.allNotesOff, CC.allSoundOff].filter((cc) => !overridesCc(device, cc))
    return Array.from({ length: 16 }, (_, channel) => channel).flatMap((channel) =>
      commands.map((control): EventBody => ({
        type: 'midi',
        to: { kind: 'port', port, midiChannel: null },
        bytes: [STATUS.cc | channel, control, 0],
      })),
    )
  })
}
