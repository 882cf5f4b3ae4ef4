// JSON for the structure, and raw bytes for the columns. docs/architecture.md specifies it.
// V8's own encoding would be shorter to write, but an older V8 refuses what a newer one wrote.

/** Begins a string that stands for something that JSON lacks. Text that begins with it gets a second one. */
const MARK = '~'
const LENGTH_BYTES = 4

function mapValues(object: object, change: (value: unknown) => unknown): unknown {
  if (Array.isArray(object)) return Array.from(object, change)
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]))
}

export function encodePayload(data: unknown): Buffer {
  const columns: Uint8Array[] = []

  function toJson(value: unknown): unknown {
    if (value === undefined) return `${MARK}undefined`
    if (typeof value === 'string') return value.startsWith(MARK) ? MARK + value : value
    if (Object.is(value, -0)) return `${MARK}-0`
    if (typeof value === 'number') return Number.isFinite(value) ? value : `${MARK}${value}`
    if (value === null || typeof value === 'boolean') return value
    if (value instanceof Float64Array) {
      columns.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
      return `${MARK}column ${value.length}`
    }
    const kind = Object.prototype.toString.call(value)
    if (kind !== '[object Object]' && kind !== '[object Array]')
      throw new Error(`A journal cannot hold ${kind}`)
    return mapValues(value as object, toJson)
  }

  const json = Buffer.from(JSON.stringify(toJson(data)))
  const length = Buffer.alloc(LENGTH_BYTES)
  length.writeUInt32LE(json.length)
  return Buffer.concat([length, json, ...columns])
}

export function decodePayload(bytes: Buffer): unknown {
  let offset = LENGTH_BYTES + bytes.readUInt32LE()

  function nextColumn(length: number): Float64Array {
    const start = offset
    offset += length * Float64Array.BYTES_PER_ELEMENT
    if (!(offset <= bytes.length)) throw new Error('a column is cut short')
    const column = new Float64Array(length)
    bytes.copy(new Uint8Array(column.buffer), 0, start, offset)
    return column
  }

  function fromJson(value: unknown): unknown {
    if (typeof value === 'object' && value !== null) return mapValues(value, fromJson)
    if (typeof value !== 'string' || !value.startsWith(MARK)) return value
    const meaning = value.slice(MARK.length)
    if (meaning.startsWith(MARK)) return meaning
    if (meaning.startsWith('column ')) return nextColumn(Number(meaning.slice('column '.length)))
    return meaning === 'undefined' ? undefined : Number(meaning)
  }

  return fromJson(JSON.parse(bytes.toString('utf8', LENGTH_BYTES, offset)))
}
