import type { Destination } from './destination'
import type { NoteLane } from './pattern/pattern'
import { findInstrument, isKit, type Instruments } from './sound/instruments'

export const MAX_TRANSPOSE = 24
/** General MIDI's. */
export const DRUM_CHANNEL = 10

type NoteAddress = Pick<NoteLane, 'midiChannel' | 'instrument'>

/** Whether the notes' numbers choose drums: on a kit, or on General MIDI's drum channel of a port. */
export function playsDrums(
  to: Destination,
  { midiChannel, instrument }: NoteAddress,
  instruments: Instruments,
): boolean {
  if (instrument) return isKit(findInstrument(instruments, instrument))
  return to.kind === 'port'
    ? (to.midiChannel ?? midiChannel) === DRUM_CHANNEL
    : isKit(findInstrument(instruments, to.instrument))
}

/** The semitones by which a slot moves these notes. */
export function transposeOf(
  slot: { destination: Destination; transpose: number },
  address: NoteAddress,
  instruments: Instruments,
): number {
  return playsDrums(slot.destination, address, instruments) ? 0 : slot.transpose
}

/** A note that would leave MIDI's range stays inside it by octaves. */
export function transposed(pitch: number, semitones: number): number {
  let moved = pitch + semitones
  while (moved > 127) moved -= 12
  while (moved < 0) moved += 12
  return moved
}
