import { bytesOf } from '../support/engine'

/** Messages written as in a MIDI manual: `90 3C 64, 80 3C 00`. */
export function messagesOf(text: string): number[][] {
  return text.split(/, ?/).map(bytesOf)
}
