import { PatternBuilder } from '../../src/core/model/pattern/build'
import { MidiDecoder } from '../../src/core/model/midi/decode'
import { emptySet, type KnobSet } from '../../src/core/model/set/set'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import type { Destination } from '../../src/core/model/destination'
import type { TimedMessage } from './midi-peer'

/** A set whose first slot loops these messages when the transport runs. */
export function loopingSet(messages: TimedMessage[], seconds: number, destination: Destination): KnobSet {
  const builder = new PatternBuilder()
  const decoder = new MidiDecoder()
  for (const { time, bytes } of messages)
    for (const gesture of decoder.decode(bytes)) builder.add(time, gesture)
  const set = emptySet()
  const slot = { ...EMPTY_SLOT, destination, playing: true, pattern: builder.finish('seconds', seconds) }
  return { ...set, slots: set.slots.with(0, slot) }
}

export const toPort = (port: string): Destination => ({ kind: 'port', port, midiChannel: null })

/** A note and the sustain pedal, held for a minute. */
export const LONG_CHORD: TimedMessage[] = [
  { time: 0, bytes: [0x90, 60, 100] },
  { time: 0.01, bytes: [0xb0, 64, 127] },
  { time: 59, bytes: [0x80, 60, 0] },
  { time: 59, bytes: [0xb0, 64, 0] },
]

/** One note, for the first half of a loop of this length. */
export const pulse = (seconds: number): TimedMessage[] => [
  { time: 0, bytes: [0x90, 48, 100] },
  { time: seconds / 2, bytes: [0x80, 48, 0] },
]

/** The notes and pedals that these messages leave down. */
export function leftHeld(messages: readonly { bytes: readonly number[] }[]): string[] {
  const held = new Set<string>()
  for (const { bytes } of messages) {
    const [status = 0, number, value] = bytes
    const kind = status >> 4
    const key = kind === 0xb ? `pedal ${number}` : `note ${number}`
    if (kind !== 0x8 && kind !== 0x9 && !(kind === 0xb && number === 64)) continue
    if (kind === 0x8 || value === 0) held.delete(key)
    else held.add(key)
  }
  return [...held].sort()
}

export const noteOns = <Message extends { bytes: readonly number[] }>(messages: readonly Message[]) =>
  messages.filter(({ bytes }) => bytes[0]! >> 4 === 0x9 && bytes[2]! > 0)
