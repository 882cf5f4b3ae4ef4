import { StbVorbis } from 'stb-vorbis'
import { tagAt, viewOf } from '../bytes'
import { toBinaryString } from '../text'
import { checkAudioShape, cutShort, damaged, unsupported, type AudioFile } from './audio-file'
import { commentHints } from './comments'

/** Where each field lies in a page's head, and in the first packet. */
const PAGE = { flags: 5, position: 6, checksum: 22, segmentCount: 26, segments: 27 }
const IDENTIFICATION = { channels: 11, sampleRate: 12 }
/** Each of the three headers begins with its kind and "vorbis". */
const HEADER_MARK_BYTES = 7
const LAST_PAGE = 4
const MOST_PAGES = 500_000

const CHECKSUM_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte << 24
  for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder < 0 ? 0x04c11db7 : 0)
  return remainder
})

export function readOgg(file: Uint8Array): AudioFile {
  const pages = readPages(file)
  const first = bodyOf(pages[0]!)
  const codec = toBinaryString(first.subarray(0, HEADER_MARK_BYTES))
  if (codec !== '\x01vorbis') throw unsupported(codec === 'OpusHea' ? 'Opus' : 'Ogg, but not Vorbis')
  const channelCount = first[IDENTIFICATION.channels]!
  // The decoder garbles it.
  if (channelCount > 2) throw unsupported('Ogg Vorbis in surround sound')
  // A recording of a stream does not begin at 0.
  const positions = pages.map((page) => Number(viewOf(page).getBigInt64(PAGE.position, true)))
  const frames = positions.at(-1)! - (positions.find((position) => position > 0) ?? 0)
  checkAudioShape(channelCount, viewOf(first).getUint32(IDENTIFICATION.sampleRate, true), frames)
  const { channels, sampleRate } = StbVorbis.decode(file)
  checkAudioShape(channels.length, sampleRate, channels[0]!.length)
  return { channels, sampleRate, ...commentHints(bodyOf(pages[1]!).subarray(HEADER_MARK_BYTES)) }
}

/** Those of the first stream. The decoder checks none, and would turn damage into noise. */
function readPages(file: Uint8Array): Uint8Array[] {
  const pages: Uint8Array[] = []
  for (let rest = file; rest.length >= PAGE.segments; rest = rest.subarray(pages.at(-1)!.length)) {
    const headBytes = PAGE.segments + rest[PAGE.segmentCount]!
    const length = rest.subarray(PAGE.segments, headBytes).reduce((sum, segment) => sum + segment, headBytes)
    if (length > rest.length) break
    const page = rest.subarray(0, length)
    if (tagAt(page, 0) !== 'OggS' || checksumOf(page) !== viewOf(page).getInt32(PAGE.checksum, true))
      throw damaged('part of its sound fails its check')
    if (pages.push(page) > MOST_PAGES) throw damaged('it has far more pages than its sound needs')
    if (page[PAGE.flags]! & LAST_PAGE) return pages
  }
  throw cutShort()
}

function bodyOf(page: Uint8Array): Uint8Array {
  return page.subarray(PAGE.segments + page[PAGE.segmentCount]!)
}

/** The checksum's own bytes count as zeros. */
export function checksumOf(page: Uint8Array): number {
  let sum = 0
  for (let index = 0; index < page.length; index++) {
    const byte = index >= PAGE.checksum && index < PAGE.segmentCount ? 0 : page[index]!
    sum = (sum << 8) ^ CHECKSUM_TABLE[(sum >>> 24) ^ byte]!
  }
  return sum
}
