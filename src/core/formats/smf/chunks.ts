import { UserError } from '../../util/user-error'
import { tagAt, viewOf } from '../bytes'
import { fromBinaryString } from '../text'

/** Old Macintosh downloads have a header of this size in front. */
const MAC_BINARY_BYTES = 128
const CHUNK_HEAD_BYTES = 8
const HEADER_BYTES = 6
const MAX_CHUNKS = 70_000
const TRACK_TAG = fromBinaryString('MTrk')
const END_OF_TRACK = fromBinaryString('\xff\x2f\0')
const BETWEEN_TRACKS = Uint8Array.of(...END_OF_TRACK, ...TRACK_TAG)
/** By the number in the header, where 29 stands for drop-frame. */
const FRAME_RATES: Readonly<Record<number, number>> = { 24: 24, 25: 25, 29: 30_000 / 1001, 30: 30 }

export type Division = { readonly ticksPerBeat: number } | { readonly ticksPerSecond: number }

export interface TrackChunk {
  readonly data: Uint8Array
  /** It is shorter or longer than it states. */
  readonly hasWrongLength: boolean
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
  const [headerLength, type, announcedTracks] = [view.getUint32(4), view.getUint16(8), view.getUint16(10)]
  if (type > 2) throw new UserError(`The MIDI file is of type ${type}. Only types 0, 1 and 2 exist.`)

  const tracks: TrackChunk[] = []
  let unknownChunks = 0
  let offset = CHUNK_HEAD_BYTES + HEADER_BYTES
  if (tagAt(bytes, offset) !== 'MTrk' && CHUNK_HEAD_BYTES + headerLength < bytes.length)
    offset = CHUNK_HEAD_BYTES + headerLength
  while (offset + CHUNK_HEAD_BYTES <= bytes.length) {
    const [tag, start] = [tagAt(bytes, offset), offset + CHUNK_HEAD_BYTES]
    const length = view.getUint32(offset + 4)
    if (tag === 'MTrk') {
      const track = trackIn(bytes.subarray(start), length)
      tracks.push(track)
      offset = start + track.data.length
    } else if (/^[ -~]{4}$/.test(tag) && start + length <= bytes.length) {
      unknownChunks++
      offset = start + length
    } else if (tracks.length < announcedTracks) offset = find(bytes, TRACK_TAG, offset)
    // What follows the last track is padding.
    else break
    if (tracks.length + unknownChunks > MAX_CHUNKS)
      throw new UserError('The MIDI file has more chunks than the limit of 65,535 tracks can explain.')
  }
  if (tracks.length === 0) throw new UserError('The MIDI file has no tracks: it is damaged or cut short.')
  return { type, division: readDivision(view), announcedTracks, tracks, unknownChunks }
}

/** The track with which `rest` begins. Its length counts unless the mark of its end, or the next track, says otherwise. */
function trackIn(rest: Uint8Array, length: number): TrackChunk {
  const stated = rest.subarray(0, length)
  const hasMark = find(stated, END_OF_TRACK, length - END_OF_TRACK.length) < stated.length
  if (hasMark && find(stated, BETWEEN_TRACKS) === length) return { data: stated, hasWrongLength: false }
  const room = rest.subarray(0, find(rest, TRACK_TAG))
  const mark = find(room, END_OF_TRACK)
  const goesOn = mark < room.length && mark + END_OF_TRACK.length > length
  const end = goesOn ? mark + END_OF_TRACK.length : Math.min(length, room.length)
  return { data: rest.subarray(0, end), hasWrongLength: end !== length }
}

/** Where `wanted` first lies, or else the end. */
function find(bytes: Uint8Array, wanted: Uint8Array, from = 0): number {
  for (let at = bytes.indexOf(wanted[0]!, from); at >= 0; at = bytes.indexOf(wanted[0]!, at + 1))
    if (wanted.every((byte, index) => bytes[at + index] === byte)) return at
  return bytes.length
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
  const start = find(bytes, fromBinaryString('MThd'))
  if (start === bytes.length)
    throw new UserError('The RIFF MIDI file has no MIDI data in it: it is damaged or cut short.')
  // The length before it is believed only if a track ends there.
  const end = start + viewOf(bytes).getUint32(start - 4, true)
  const lastMark = end - END_OF_TRACK.length
  return bytes.subarray(start, find(bytes, END_OF_TRACK, lastMark) === lastMark ? end : undefined)
}
