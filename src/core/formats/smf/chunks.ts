import { UserError } from '../../util/user-error'
import { tagAt, viewOf } from '../bytes'

/** Old Macintosh downloads have a header of this size in front. */
const MAC_BINARY_BYTES = 128
const CHUNK_HEAD_BYTES = 8
const HEADER_BYTES = 6
const MAX_CHUNKS = 70_000
/** By the number in the header, where 29 stands for drop-frame. */
const FRAME_RATES: Readonly<Record<number, number>> = { 24: 24, 25: 25, 29: 30_000 / 1001, 30: 30 }

export type Division = { readonly ticksPerBeat: number } | { readonly ticksPerSecond: number }

export interface TrackChunk {
  readonly data: Uint8Array
  /** False if the file ends before the length that the chunk states. */
  readonly complete: boolean
}

interface MidiChunks {
  readonly type: number
  readonly division: Division
  readonly announcedTracks: number
  readonly tracks: readonly TrackChunk[]
  readonly unknownChunks: number
}

export function isMidiFile(bytes: Uint8Array): boolean {
  return isRiffMidi(bytes) || tagAt(bytes, 0) === 'MThd' || isMacBinaryMidi(bytes)
}

export function readChunks(file: Uint8Array): MidiChunks {
  const bytes = isRiffMidi(file)
    ? unwrapRiff(file)
    : file.subarray(isMacBinaryMidi(file) ? MAC_BINARY_BYTES : 0)
  if (bytes.length < CHUNK_HEAD_BYTES + HEADER_BYTES)
    throw new UserError('The MIDI file is cut short in its header.')
  const view = viewOf(bytes)
  const [headerLength, type] = [view.getUint32(4), view.getUint16(8)]
  if (headerLength < HEADER_BYTES) throw new UserError('The header of the MIDI file is damaged.')
  if (type > 2) throw new UserError(`The MIDI file is of type ${type}. Only types 0, 1 and 2 exist.`)

  const tracks: TrackChunk[] = []
  let unknownChunks = 0
  let offset = CHUNK_HEAD_BYTES + headerLength
  // Whatever does not begin with four printable characters is padding, not a chunk.
  while (offset + CHUNK_HEAD_BYTES <= bytes.length && /^[ -~]{4}$/.test(tagAt(bytes, offset))) {
    const end = offset + CHUNK_HEAD_BYTES + view.getUint32(offset + 4)
    if (tagAt(bytes, offset) !== 'MTrk') unknownChunks++
    else tracks.push({ data: bytes.subarray(offset + CHUNK_HEAD_BYTES, end), complete: end <= bytes.length })
    if (tracks.length + unknownChunks > MAX_CHUNKS)
      throw new UserError('The MIDI file has more chunks than the limit of 65,535 tracks can explain.')
    offset = end
  }
  if (tracks.length === 0) throw new UserError('The MIDI file has no tracks: it is damaged or cut short.')
  return { type, division: readDivision(view), announcedTracks: view.getUint16(10), tracks, unknownChunks }
}

function readDivision(header: DataView): Division {
  const ticksPerBeat = header.getInt16(12)
  if (ticksPerBeat > 0) return { ticksPerBeat }
  const ticksPerSecond = (FRAME_RATES[-header.getInt8(12)] ?? 0) * header.getUint8(13)
  if (ticksPerSecond > 0) return { ticksPerSecond }
  throw new UserError('The header of the MIDI file is damaged: its time division is impossible.')
}

function isRiffMidi(bytes: Uint8Array): boolean {
  return tagAt(bytes, 0) === 'RIFF' && tagAt(bytes, 8) === 'RMID'
}

function isMacBinaryMidi(bytes: Uint8Array): boolean {
  return bytes[0] === 0 && tagAt(bytes, MAC_BINARY_BYTES) === 'MThd'
}

function unwrapRiff(bytes: Uint8Array): Uint8Array {
  const view = viewOf(bytes)
  for (let offset = 12, seen = 0; offset + CHUNK_HEAD_BYTES <= bytes.length && seen < MAX_CHUNKS; seen++) {
    const start = offset + CHUNK_HEAD_BYTES
    const length = view.getUint32(offset + 4, true)
    if (tagAt(bytes, offset) === 'data' && tagAt(bytes, start) === 'MThd')
      return bytes.subarray(start, start + length)
    offset = start + length + (length % 2)
  }
  throw new UserError('The RIFF MIDI file has no MIDI data in it: it is damaged or cut short.')
}
