import { decodeLatin1, encodeUtf8 } from '../text'

// Not part of ECMAScript, but every host that writes files has it.
declare const btoa: (latin1: string) => string

const ALPHABET = encodeUtf8('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/')
const DIGIT_VALUES = Int8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(code))

export function toBase64(bytes: Uint8Array): string {
  return btoa(decodeLatin1(bytes))
}

/** Undefined if the text is not base64. */
export function fromBase64(text: string): Uint8Array | undefined {
  const length = text.length - (text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0)
  const bytes = new Uint8Array(Math.floor((length * 3) / 4))
  for (let from = 0, to = 0, bits = 0, waiting = 0; from < length; from++) {
    const digit = DIGIT_VALUES[text.charCodeAt(from)] ?? -1
    if (digit < 0) return undefined
    bits = (bits << 6) | digit
    waiting += 6
    if (waiting >= 8) bytes[to++] = bits >> (waiting -= 8)
  }
  return bytes
}
