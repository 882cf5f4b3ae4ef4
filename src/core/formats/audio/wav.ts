import decode from '@audio/decode-wav'
import { viewOf } from '../bytes'
import {
  checkAudioShape,
  cutShort,
  damaged,
  unsupported,
  type AudioFile,
  type SamplerHints,
} from './audio-file'
import { plainFile, readAudioChunks, soundIn } from './chunks'

const PCM = 1
const FLOAT = 3
const EXTENSIBLE = 0xfffe
/** By format code: the bytes that a sample may take. A-law and µ-law follow PCM and floats. */
const SAMPLE_BYTES: Readonly<Record<number, readonly number[]>> = {
  [PCM]: [1, 2, 3, 4],
  [FLOAT]: [4, 8],
  6: [1],
  7: [1],
}
/** Microsoft's and IMA's. Both pack two samples into a byte. */
const ADPCM = [2, 0x11]

/** Where each field lies in its chunk. */
const FORMAT = { code: 0, channels: 2, sampleRate: 4, blockBytes: 12, bits: 14, blockFrames: 18, subcode: 24 }
const SAMPLER = { root: 12, rootFraction: 16, loopCount: 28, loopStart: 44, loopLast: 48, withOneLoop: 60 }

/** Also RF64. */
export function readWav(file: Uint8Array): AudioFile {
  const chunks = readAudioChunks(file, true)
  const [format, data] = [chunks.get('fmt ')?.body.slice(), chunks.get('data')]
  if (!format || !data) throw damaged(format ? 'it has no sound in it' : 'its format is not stated')
  const sound = soundIn(file, data)
  if (!sound) throw cutShort()
  const blockFrames = prepareFormat(viewOf(format), sound.length)
  const { channelData, sampleRate } = decode(
    plainFile(['RIFF', 'WAVE'], { 'fmt ': format, data: sound }, true),
  )
  const hints = { ...instrumentHints(chunks.get('inst')?.body), ...samplerHints(chunks.get('smpl')?.body) }
  // ADPCM fills up its last block with anything. `fact` says where the sound ends, though some writers get it wrong.
  const fact = chunks.get('fact')?.body
  const frames = fact?.length === 4 ? viewOf(fact).getUint32(0, true) : Infinity
  const channels = channelData.map((all) =>
    all.length - frames < blockFrames ? all.subarray(0, frames) : all,
  )
  return { channels, sampleRate, ...hints }
}

/** Checks the format, and rounds its bits up to whole bytes: 20 bits lie at the top of three. Gives a block's frames. */
function prepareFormat(format: DataView, soundBytes: number): number {
  const field = (offset: number): number => format.getUint16(offset, true)
  const code = field(field(FORMAT.code) === EXTENSIBLE ? FORMAT.subcode : FORMAT.code)
  const [channels, blockBytes] = [field(FORMAT.channels), field(FORMAT.blockBytes)]
  const isAdpcm = ADPCM.includes(code)
  if (!isAdpcm && !SAMPLE_BYTES[code]) throw unsupported(`a compressed WAV file (format ${code})`)
  const blockFrames = isAdpcm ? field(FORMAT.blockFrames) : 1
  const fits = isAdpcm
    ? channels <= 2 && blockFrames > 0 && blockFrames * channels <= 2 * blockBytes
    : SAMPLE_BYTES[code]!.includes(blockBytes / channels)
  if (!fits) throw damaged('its format contradicts itself')
  checkAudioShape(
    channels,
    format.getUint32(FORMAT.sampleRate, true),
    (soundBytes / blockBytes) * blockFrames,
  )
  if (!isAdpcm) format.setUint16(FORMAT.bits, (8 * blockBytes) / channels, true)
  return blockFrames
}

/** From the body of a `smpl` chunk. Editors that know no root write 0. */
export function samplerHints(body: Uint8Array | undefined): SamplerHints {
  if (!body || body.length < SAMPLER.loopCount + 4) return {}
  const field = (offset: number): number => viewOf(body).getUint32(offset, true)
  const hasLoop = field(SAMPLER.loopCount) > 0 && body.length >= SAMPLER.withOneLoop
  return {
    ...(field(SAMPLER.root) > 0 && { root: field(SAMPLER.root) + field(SAMPLER.rootFraction) / 2 ** 32 }),
    ...(hasLoop && { loop: { start: field(SAMPLER.loopStart), end: field(SAMPLER.loopLast) + 1 } }),
  }
}

/** An `inst` chunk begins with the root, and the cents by which to raise the sound. */
export function instrumentHints(body: Uint8Array | undefined): SamplerHints {
  return body && body.length >= 2 && body[0]! > 0 ? { root: body[0]! - viewOf(body).getInt8(1) / 100 } : {}
}
