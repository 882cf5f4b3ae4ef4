import { UserError } from '../util/user-error'

// The Encoding Standard is not part of ECMAScript, but every host that reads or writes files has it.
declare const TextDecoder: new (
  encoding: string,
  options: { fatal: boolean; ignoreBOM?: boolean },
) => { decode(bytes: Uint8Array): string }
declare const TextEncoder: new () => { encode(text: string): Uint8Array }

const LF = 0x0a
const CR = 0x0d
/** Few enough to be the arguments of one call. */
const BYTES_PER_CALL = 8192
const SAVE_AS_UTF8 = 'Save the file as UTF-8.'

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. Every line ends in LF. */
export function decodeText(bytes: Uint8Array): string {
  return decodeUtf8(toUtf8(bytes)).replace(/\r\n?/g, '\n')
}

export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text)
}

/** Drops byte-order marks and converts UTF-16. Other bytes are neither copied nor checked. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  const encoding = wideEncoding(bytes)
  if (encoding === 'utf-32') throw new UserError(`The text is in UTF-32. ${SAVE_AS_UTF8}`)
  let utf8 = bytes
  if (encoding) {
    const text = tryDecoding(bytes, encoding)
    if (text === undefined)
      throw new UserError('The file begins as UTF-16 text, but is damaged or cut short.')
    utf8 = encodeUtf8(text)
  }
  let start = 0
  while (utf8[start] === 0xef && utf8[start + 1] === 0xbb && utf8[start + 2] === 0xbf) start += 3
  return utf8.subarray(start)
}

/** A code page cannot be told from the bytes, so one is refused, not guessed. */
export function decodeUtf8(bytes: Uint8Array): string {
  const text = tryDecoding(bytes)
  if (text !== undefined) return text
  throw new UserError(`Line ${firstLineNotUtf8(bytes)} has characters that are not UTF-8. ${SAVE_AS_UTF8}`)
}

/** Undefined if the bytes are not valid in that encoding. */
export function tryDecoding(bytes: Uint8Array, encoding = 'utf-8'): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes)
  } catch {
    return undefined
  }
}

/** One character for each byte. */
export function decodeLatin1(bytes: Uint8Array): string {
  const parts: string[] = []
  for (let start = 0; start < bytes.length; start += BYTES_PER_CALL)
    parts.push(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + BYTES_PER_CALL)))
  return parts.join('')
}

export function countLines(bytes: Uint8Array): number {
  let ends = 0
  for (let index = 0; index < bytes.length; index++)
    if (bytes[index] === LF || (bytes[index] === CR && bytes[index + 1] !== LF)) ends++
  return ends + (bytes.at(-1) === LF || bytes.at(-1) === CR ? 0 : 1)
}

/** Without a mark, the zeros beside the first ASCII characters give it away. */
function wideEncoding([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | 'utf-32' | undefined {
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32' : 'utf-16le'
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return 'utf-32'
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be'
  return a && b === 0 && c && d === 0 ? 'utf-16le' : undefined
}

function firstLineNotUtf8(bytes: Uint8Array): number {
  let index = 0
  for (; index < bytes.length; index++) {
    if (bytes[index]! < 0x80) continue
    const start = index
    while (bytes[index + 1]! >= 0x80) index++
    if (tryDecoding(bytes.subarray(start, index + 1)) === undefined) break
  }
  return countLines(bytes.subarray(0, index + 1))
}
