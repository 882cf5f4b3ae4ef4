import { sizeOfMessage } from './message'

// A channel message as one number, which is never 0. Millions of them fit in a column.

export function packMessage(status: number, first: number, second: number): number {
  return (status << 16) | (first << 8) | second
}

export function unpackMessage(message: number): number[] {
  const [status, first] = [message >> 16, (message >> 8) & 0xff]
  return sizeOfMessage(status) === 3 ? [status, first, message & 0xff] : [status, first]
}

export function onChannel(message: number, midiChannel: number): number {
  return (message & 0xf0ffff) | ((midiChannel - 1) << 16)
}
