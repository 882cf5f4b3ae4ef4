import type { EventBody } from '../model/events/events'
import { CC, STATUS } from '../model/midi/message'
import type { KnobSet } from '../model/set/set'

/** Panic also ends notes that Knobloop did not start, so it reaches every channel of every output that the set uses. */
export function panicMessages({ slots, midi }: KnobSet): EventBody[] {
  const named = slots.flatMap(({ destination }) => (destination.kind === 'port' ? [destination.port] : []))
  const ports = new Set([midi.mainOutput ?? '', ...named].filter((port) => port !== ''))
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
