import { fromBinaryString, toBinaryString } from '../text'
import { problem, shown } from './fields'

// A column is a list of numbers or, packed, `{ "float64": base64 }`: little-endian, as every supported machine is.

// Not part of ECMAScript, but every host that reads or writes files has them.
declare const atob: (base64: string) => string
declare const btoa: (binary: string) => string

/** A multiple of 3, so that only the last piece of base64 is padded. */
const VALUES_PER_PIECE = 3072
const MAX_SHORT_INTEGER = 99_999

export function* printColumn(values: Float64Array, pack: boolean): Generator<string, void> {
  // JSON has no NaN, and one bad value must not cost the whole file.
  const column = values.every(Number.isFinite)
    ? values
    : values.map((value) => (Number.isFinite(value) ? value : 0))
  const packed = pack && !column.every(isShortInteger)
  yield packed ? '{ "float64": "' : '['
  for (let start = 0; start < column.length; start += VALUES_PER_PIECE) {
    const piece = column.subarray(start, start + VALUES_PER_PIECE)
    if (packed) yield btoa(toBinaryString(new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength)))
    else yield `${start > 0 ? ',\n' : ''}${printNumbers(piece)}`
  }
  yield packed ? '" }' : ']'
}

export function readColumn(value: unknown, place: string): Float64Array {
  const numbers = Array.isArray(value) ? (value as unknown[]) : unpack(value, place)
  for (let index = 0; index < numbers.length; index++) {
    if (!Number.isFinite(numbers[index]))
      throw problem(`${place}[${index}]`, `must be a number, not ${shown(numbers[index])}`)
  }
  return numbers instanceof Float64Array ? numbers : new Float64Array(numbers as number[])
}

function unpack(value: unknown, place: string): Float64Array {
  if (value === undefined) throw problem(place, 'is missing')
  const text = (value as { float64?: unknown } | null)?.float64
  if (typeof text !== 'string' || Object.keys(value!).length > 1)
    throw problem(place, `must be a list of numbers, not ${shown(value)}`)
  const bytes = fromBase64(text)
  if (!bytes || bytes.length % Float64Array.BYTES_PER_ELEMENT !== 0)
    throw problem(`${place}.float64`, 'is not 64-bit numbers in base64')
  return new Float64Array(bytes.buffer)
}

function fromBase64(text: string): Uint8Array | undefined {
  try {
    return fromBinaryString(atob(text))
  } catch {
    return undefined
  }
}

function isShortInteger(value: number): boolean {
  return Number.isInteger(value) && Math.abs(value) <= MAX_SHORT_INTEGER
}

/** The shortest digits that read back as the same number. Only −0 would lose its sign. */
function printNumbers(piece: Float64Array): string {
  if (!piece.some((value) => Object.is(value, -0))) return piece.join()
  return Array.from(piece, (value) => (Object.is(value, -0) ? '-0' : value)).join()
}
