import type { EventBody } from '../model/events/events'
import { CC, STATUS } from '../model/midi/message'
import { namedOutputs } from '../model/set/named-outputs'
import type { KnobSet } from '../model/set/set'

/** Panic also ends notes that Knobloop did not start, so it reaches every channel of every output that the set uses. */
export function panicMessages(set: KnobSet): EventBody[] {
  const ports = new Set([set.midi.mainOutput ?? '', ...namedOutputs(set)].filter((port) => port !== ''))
  return [...ports].flatMap((port) =>
    Array.from({ length: 16 }, (_, channel) => channel).flatMap((channel) =>
      [CC.sustain, CC.allNotesOff, CC.allSoundOff].map((control): EventBody => ({
        type: 'midi',
        to: { kind: 'port', port, midiChannel: null },
        bytes: [STATUS.cc | channel, control, 0],
      })),
    ),
  )
}
