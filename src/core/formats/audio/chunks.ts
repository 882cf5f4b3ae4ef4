import { tagAt, viewOf } from '../bytes'
import { fromBinaryString } from '../text'

/** A chunk of a WAV or an AIFF file. */
export interface AudioChunk {
  /** As much of it as the file has. */
  readonly body: Uint8Array
  readonly statedLength: number
  /** Where its body begins in the file. */
  readonly start: number
}

const FILE_HEAD_BYTES = 12
export const CHUNK_HEAD_BYTES = 8
const MOST_CHUNKS = 1000
/** A writer that cannot go back, as into a pipe, leaves a length of nothing or of about 2 or 4 GB. */
const LEAST_PLACEHOLDER = 0x7f000000
/** Some writers count their header into the length of the sound. */
const FORGIVEN_BYTES = 64

/** The first chunk with each tag. */
export function readAudioChunks(file: Uint8Array, littleEndian: boolean): Map<string, AudioChunk> {
  const chunks = new Map<string, AudioChunk>()
  const beginsChunk = (offset: number): boolean =>
    offset + CHUNK_HEAD_BYTES <= file.length && /^[!-~][ -~]{3}$/.test(tagAt(file, offset))
  for (let offset = FILE_HEAD_BYTES, seen = 0; beginsChunk(offset) && seen < MOST_CHUNKS; seen++) {
    const tag = tagAt(file, offset)
    // RF64 has the length of the sound in a chunk of its own, after that of the file.
    const lengths = tag === 'data' ? chunks.get('ds64')?.body : undefined
    const statedLength = lengths
      ? viewOf(lengths).getUint32(8, true)
      : viewOf(file).getUint32(offset + 4, littleEndian)
    const start = offset + CHUNK_HEAD_BYTES
    offset = start + statedLength
    if (!chunks.has(tag)) chunks.set(tag, { body: file.subarray(start, offset), statedLength, start })
    // An odd length should be followed by a byte of padding, which may be a space, but not every writer adds it.
    if (statedLength % 2 === 1 && !beginsChunk(offset)) offset++
  }
  return chunks
}

/** The body of the chunk that holds the sound, or undefined if the file ends too soon. */
export function soundIn(file: Uint8Array, { body, statedLength, start }: AudioChunk): Uint8Array | undefined {
  if (statedLength === 0 || statedLength >= LEAST_PLACEHOLDER) return file.subarray(start)
  return statedLength - body.length <= FORGIVEN_BYTES ? body : undefined
}

/**
 * A file of just these chunks, in this order. The decoders stumble over much that real files hold, so they are given
 * only what they need.
 */
export function plainFile(
  [container, form]: readonly [string, string],
  chunks: Readonly<Record<string, Uint8Array>>,
  littleEndian: boolean,
): Uint8Array {
  const entries = Object.entries(chunks)
  const room = (body: Uint8Array): number => CHUNK_HEAD_BYTES + body.length + (body.length % 2)
  const file = new Uint8Array(entries.reduce((sum, [, body]) => sum + room(body), FILE_HEAD_BYTES))
  const writeTag = (tag: string, offset: number): void => file.set(fromBinaryString(tag), offset)
  writeTag(container, 0)
  viewOf(file).setUint32(4, file.length - CHUNK_HEAD_BYTES, littleEndian)
  writeTag(form, CHUNK_HEAD_BYTES)
  let offset = FILE_HEAD_BYTES
  for (const [tag, body] of entries) {
    writeTag(tag, offset)
    viewOf(file).setUint32(offset + 4, body.length, littleEndian)
    file.set(body, offset + CHUNK_HEAD_BYTES)
    offset += room(body)
  }
  return file
}
