import { checkFileSize } from '../limits'
import { encodeUtf8 } from '../text'
import { printColumn } from './column'
import { JsonGauge } from './gauge'

const CHUNK_LENGTH = 1 << 16
const LINE_WIDTH = 100
const MAX_FIELDS_ON_A_LINE = 8

/** A script's own data, which is printed without layout. */
export class Verbatim {
  constructor(readonly value: unknown) {}
}

/**
 * Prints JSON for people to read, in chunks, so that a large document is never one string. Float64Arrays are
 * columns; `pack` allows their dense form. Throws a `UserError` rather than finish what could not be read again.
 */
export function* printJson(document: object, pack: boolean): Generator<string, void> {
  const gauge = new JsonGauge()
  let [chunk, bytes] = ['', 0]
  const checked = (text: string): string => {
    checkFileSize((bytes += encodeUtf8(text).length))
    gauge.feed(text)
    return text
  }
  for (const piece of print(document, '', pack)) {
    chunk += piece
    if (chunk.length < CHUNK_LENGTH) continue
    yield checked(chunk)
    chunk = ''
  }
  yield checked(`${chunk}\n`)
}

function* print(value: unknown, indent: string, pack: boolean): Generator<string, void> {
  if (value instanceof Float64Array) return yield* printColumn(value, pack)
  if (value instanceof Verbatim) return yield* printVerbatim(value.value)
  if (typeof value !== 'object' || value === null) return yield JSON.stringify(value)
  const line = onOneLine(value)
  if (line !== undefined && line.length <= LINE_WIDTH) return yield line
  const isList = Array.isArray(value)
  const inner = `${indent}  `
  let separator = isList ? '[' : '{'
  for (const [key, member] of membersOf(value)) {
    yield `${separator}\n${inner}${isList ? '' : `${JSON.stringify(key)}: `}`
    yield* print(member, inner, pack)
    separator = ','
  }
  yield `\n${indent}${isList ? ']' : '}'}`
}

function* printVerbatim(value: unknown): Generator<string, void> {
  if (!Array.isArray(value)) return yield JSON.stringify(value)
  yield '['
  for (let index = 0; index < value.length; index++)
    yield `${index > 0 ? ',' : ''}${JSON.stringify(value[index])}`
  yield ']'
}

/** Undefined for anything that is nested or long. */
function onOneLine(value: object): string | undefined {
  const members = membersOf(value)
  if (members.some(([, member]) => typeof member === 'object' && member !== null)) return undefined
  if (Array.isArray(value)) return `[${value.map((member) => JSON.stringify(member)).join(', ')}]`
  if (members.length > MAX_FIELDS_ON_A_LINE) return undefined
  const fields = members.map(([key, member]) => `${JSON.stringify(key)}: ${JSON.stringify(member)}`)
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}'
}

function membersOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, member]) => member !== undefined)
}
