import type { EventBody } from '../contract/events'
import type { KnobSet } from '../set/set'

const SUSTAIN = 64
const ALL_SOUND_OFF = 120
const ALL_NOTES_OFF = 123

/** For notes that something else left hanging: every channel of every output that the set plays to. */
export function panicMessages({ slots, midi }: KnobSet): EventBody[] {
  const named = slots.flatMap(({ destination }) => (destination.kind === 'port' ? [destination.port] : []))
  const ports = new Set([midi.mainOutput ?? '', ...named].filter((port) => port !== ''))
  return [...ports].flatMap((port) =>
    Array.from({ length: 16 }, (_, channel) => channel).flatMap((channel) =>
      [SUSTAIN, ALL_NOTES_OFF, ALL_SOUND_OFF].map((control): EventBody => ({
        type: 'midi',
        to: { kind: 'port', port, midiChannel: null },
        bytes: [0xb0 | channel, control, 0],
      })),
    ),
  )
}
