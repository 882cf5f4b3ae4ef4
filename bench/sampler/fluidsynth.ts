// The same MIDI for FluidSynth and for the sample player, with no effects.
import { writeMidi, type MidiEvent } from 'midi-file'
import { RESOURCES } from '../../src/main/resources'

export const BANKS = { FluidR3Mono: RESOURCES.generalMidi, TimGM6mb: '/usr/share/sounds/sf2/TimGM6mb.sf2' }
export const RATE = 48000

export interface Cue {
  readonly time: number
  readonly bytes: readonly number[]
}

/** A tick is a millisecond. */
export function midiFileOf(cues: readonly Cue[], seconds: number): Uint8Array {
  let last = 0
  const ticksTo = (time: number): number => -last + (last = Math.round(1000 * time))
  const track = cues
    .toSorted((a, b) => a.time - b.time)
    .map(({ time, bytes }) => ({ deltaTime: ticksTo(time), ...eventOf(bytes) }))
  track.push({ deltaTime: ticksTo(seconds), type: 'endOfTrack' })
  const header = { format: 0, numTracks: 1, ticksPerBeat: 500 } as const
  return Uint8Array.from(writeMidi({ header, tracks: [track as MidiEvent[]] }))
}

function eventOf([status, first, second]: readonly number[]): { type: string } {
  const events = {
    0x80: { type: 'noteOff', noteNumber: first, velocity: 0 },
    0x90: { type: 'noteOn', noteNumber: first, velocity: second },
    0xb0: { type: 'controller', controllerType: first, value: second },
    0xc0: { type: 'programChange', programNumber: first },
  }
  return Object.assign({ channel: status! & 0x0f }, events[(status! & 0xf0) as 0x80])
}

/** Its interpolation is of four points unless told otherwise, as ours is. */
export function fluidSynthArgs(
  bank: string,
  midiFile: string,
  output: string,
  ...options: string[]
): string[] {
  return [...`-niq -R0 -C0 -r ${RATE} -F`.split(' '), output, ...options, bank, midiFile]
}
