import { STATUS, type MidiBytes } from '../../midi/message'

// A channel message as one number, so that millions of them fit in a column.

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

export function sizeOfMessage(status: number): 2 | 3 {
  return status >= STATUS.program && status < STATUS.bend ? 2 : 3
}

export function isNoteOn([status, , velocity]: MidiBytes): boolean {
  return (status! & 0xf0) === STATUS.noteOn && velocity! > 0
}

export function isNoteOff(bytes: MidiBytes): boolean {
  return bytes[0]! < STATUS.polyPressure && !isNoteOn(bytes)
}
