import { decodeLatin1, encodeUtf8 } from '../text'

const ALPHABET = encodeUtf8('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/')
const DIGIT_VALUES = Int8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(code))
const PADDING = 0x3d

export function toBase64(bytes: Uint8Array): string {
  const digits = new Uint8Array(Math.ceil(bytes.length / 3) * 4)
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const group = (bytes[from]! << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0)
    for (let shift = 18; shift >= 0; shift -= 6) digits[to++] = ALPHABET[(group >> shift) & 63]!
  }
  return decodeLatin1(digits.fill(PADDING, Math.ceil((bytes.length * 4) / 3)))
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
