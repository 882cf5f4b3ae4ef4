import { UserError } from '../../util/user-error'
import { tagAt, viewOf } from '../bytes'
import { overLimit } from '../limits'
import { fromBinaryString } from '../text'
import { damaged } from './limits'

const HEADER_BYTES = 8
const MAX_CHUNKS = 65_536

export interface RiffChunk {
  /** For a list, its type. */
  readonly id: string
  readonly isList: boolean
  /** Where that id stands among the bytes that were searched. */
  readonly idOffset: number
  /** A view, without a list's type. */
  readonly data: Uint8Array
}

/** What follows the file's type, without whatever was appended to the file. */
export function riffBody(file: Uint8Array): Uint8Array {
  const end = HEADER_BYTES + viewOf(file).getUint32(4, true)
  // Some writers count the header too.
  if (end > file.length + HEADER_BYTES)
    throw new UserError(
      `The bank is cut short: it has ${Math.floor((100 * file.length) / end)} % of its bytes.`,
    )
  return file.subarray(12, end)
}

/** A chunk of odd length is followed by a zero, which SF3 writers leave out unless it is `alwaysPadded`. */
export function chunksOf(bytes: Uint8Array, alwaysPadded = false): RiffChunk[] {
  const chunks: RiffChunk[] = []
  const view = viewOf(bytes)
  for (let at = 0; at + HEADER_BYTES <= bytes.length;) {
    const header = tagAt(bytes, at)
    const start = at + HEADER_BYTES
    const end = start + view.getUint32(at + 4, true)
    if (!/^[ -~]{4}$/.test(header)) throw damaged('one of its parts has no name')
    const isList = header.toUpperCase() === 'LIST'
    const idOffset = isList ? start : at
    const id = tagAt(bytes, idOffset)
    if (end > bytes.length) throw damaged(`its part ${JSON.stringify(id)} is cut short`)
    if (
      chunks.push({ id, isList, idOffset, data: bytes.subarray(isList ? start + 4 : start, end) }) >
      MAX_CHUNKS
    )
      throw overLimit(MAX_CHUNKS, 'parts')
    at = (end - start) % 2 && (alwaysPadded || bytes[end] === 0) ? end + 1 : end
  }
  return chunks
}

export function writeChunk(id: string, ...parts: (string | Uint8Array)[]): Uint8Array<ArrayBuffer> {
  const pieces = [id, new Uint8Array(4), ...parts].map((part) =>
    typeof part === 'string' ? fromBinaryString(part) : part,
  )
  const chunk = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0))
  let at = 0
  for (const piece of pieces) {
    chunk.set(piece, at)
    at += piece.length
  }
  viewOf(chunk).setUint32(4, chunk.length - HEADER_BYTES, true)
  return chunk
}
