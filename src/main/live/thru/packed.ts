import { sizeOfMessage, type MidiBytes } from '../../../core/model/midi/message'

const UNPACKED = [0, 1, 2, 3].map((length) => new Array<number>(length).fill(0))

/** A channel message as one number, which is never 0. */
export const pack = (bytes: MidiBytes): number => (bytes[0]! << 16) | (bytes[1]! << 8) | (bytes[2] ?? 0)

/** Valid until the next call. */
export function unpack(message: number): MidiBytes {
  const bytes = UNPACKED[sizeOfMessage(message >> 16)]!
  for (let index = 0; index < bytes.length; index++) bytes[index] = (message >> (16 - 8 * index)) & 0xff
  return bytes
}

export const onChannel = (message: number, midiChannel: number): number =>
  (message & 0xf0ffff) | ((midiChannel - 1) << 16)
