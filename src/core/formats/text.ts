import { excerpt } from '../util/text'
import { UserError } from '../util/user-error'

// The Encoding Standard is not part of ECMAScript, but every host that reads or writes files has it.
declare const TextDecoder: new (
  encoding: 'utf-8',
  options: { fatal: boolean; ignoreBOM?: boolean },
) => { decode(bytes: Uint8Array): string }
declare const TextEncoder: new () => { encode(text: string): Uint8Array }

/** Few enough to be the arguments of one call. */
const BYTES_PER_CALL = 8192

export const NOT_UTF8 = 'It is not UTF-8 text. Save it as UTF-8, or try a backup if it is damaged.'
/** What `decodeLossily` gives for bytes that are not UTF-8. */
const UNREADABLE = '\ufffd'

/** Reads a text file. No text has a zero byte in it, though UTF-8 allows one. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.includes(0)) throw new UserError(NOT_UTF8)
  return decodeUtf8(bytes, { isWholeFile: true })
}

/** Only a file begins with a byte-order mark. Anywhere else that character is part of the text. */
export function decodeUtf8(bytes: Uint8Array, { isWholeFile = false } = {}): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: !isWholeFile }).decode(bytes)
  } catch {
    throw new UserError(NOT_UTF8)
  }
}

/** For text that is not worth refusing a file for, such as the name of a track. */
export function decodeLossily(bytes: Uint8Array): string {
  return new TextDecoder('utf-8', { fatal: false }).decode(bytes)
}

/** One note if any of the names came from bytes that are not UTF-8, or none. */
export function unreadableNames(names: readonly string[]): string[] {
  const name = names.find((each) => each.includes(UNREADABLE))
  return name
    ? [`“${excerpt(name)}” is not written in UTF-8, so some of its letters show as ${UNREADABLE}.`]
    : []
}

export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text)
}

/** One at a time, so that a huge file of something else is refused at once. */
export function* linesOf(text: string): Generator<string, void> {
  for (const [whole, line] of text.matchAll(/([^\r\n]*)(?:\r{0,2}\n|\r|$)/g)) if (whole) yield line!
}

export function withUnixLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}

/** One character for each byte, which is how `btoa` and the Lua lexer take bytes. */
export function toBinaryString(bytes: Uint8Array): string {
  const parts: string[] = []
  for (let start = 0; start < bytes.length; start += BYTES_PER_CALL)
    parts.push(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + BYTES_PER_CALL)))
  return parts.join('')
}

export function fromBinaryString(binary: string): Uint8Array {
  const bytes = new Uint8Array(binary.length)
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index)
  return bytes
}
