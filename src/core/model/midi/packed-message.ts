import { sizeOfMessage, type MidiBytes } from './message'

// A channel message as one number, which is never 0. Millions of them fit in a column, or a few in shared memory.

const REUSED = [0, 1, 2, 3].map((length) => new Array<number>(length).fill(0))

export function packMessage(status: number, first: number, second: number): number {
  return (status << 16) | (first << 8) | second
}

export function packBytes(bytes: MidiBytes): number {
  return packMessage(bytes[0]!, bytes[1]!, bytes[2] ?? 0)
}

export function unpackMessage(message: number): number[] {
  const [status, first] = [message >> 16, (message >> 8) & 0xff]
  return sizeOfMessage(status) === 3 ? [status, first, message & 0xff] : [status, first]
}

/** It allocates nothing, so the bytes are valid only until the next call. */
export function peekAtMessage(message: number): MidiBytes {
  const bytes = REUSED[sizeOfMessage(message >> 16)]!
  for (let index = 0; index < bytes.length; index++) bytes[index] = (message >> (16 - 8 * index)) & 0xff
  return bytes
}

export function onChannel(message: number, midiChannel: number): number {
  return (message & 0xf0ffff) | ((midiChannel - 1) << 16)
}
