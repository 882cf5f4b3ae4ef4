import Flac from 'libflacjs/dist/libflac.js'
import { tagAt, viewOf } from '../bytes'
import {
  checkAudioShape,
  cutShort,
  damaged,
  unsupported,
  type AudioFile,
  type SamplerHints,
} from './audio-file'
import { CHUNK_HEAD_BYTES } from './chunks'
import { commentHints } from './comments'
import { samplerHints } from './wav'

const MARK_BYTES = 4
const BLOCK_HEAD_BYTES = 4
const BLOCK = { application: 2, comment: 4 }
const IS_LAST_BLOCK = 0x80
const STREAM_INFO_END = MARK_BYTES + BLOCK_HEAD_BYTES + 34
/** The decoder garbles any other depth. */
const DEPTHS = [8, 12, 16, 24]
/** The first of the decoder's states in which it has stopped. */
const END_OF_STREAM = 4

interface StreamInfo {
  readonly sampleRate: number
  readonly channelCount: number
  readonly bits: number
  /** 0 if the writer could not go back to fill it in. */
  readonly frames: number
}

export function readFlac(file: Uint8Array): AudioFile {
  const { hints, soundStart } = readBlocks(file)
  const info = streamInfo(file)
  checkAudioShape(info.channelCount, info.sampleRate, info.frames)
  if (!DEPTHS.includes(info.bits)) throw unsupported(`${info.bits}-bit FLAC`)
  // The decoder's memory is small, and a picture could fill it. So it gets the first block alone.
  const head = file.slice(0, STREAM_INFO_END)
  head[MARK_BYTES]! |= IS_LAST_BLOCK
  return {
    channels: decodeFrames([head, file.subarray(soundStart)], info),
    sampleRate: info.sampleRate,
    ...hints,
  }
}

/** 20 bits of rate, 3 of channels, 5 of depth and 36 of length. */
function streamInfo(file: Uint8Array): StreamInfo {
  const [high, low] = [viewOf(file).getUint32(18), viewOf(file).getUint32(22)]
  return {
    sampleRate: high >>> 12,
    channelCount: ((high >>> 9) & 7) + 1,
    bits: ((high >>> 4) & 31) + 1,
    frames: (high & 15) * 2 ** 32 + low,
  }
}

/** `flac --keep-foreign-metadata` keeps each chunk of a WAV file in a block of its own. */
function readBlocks(file: Uint8Array): { hints: SamplerHints; soundStart: number } {
  let hints: SamplerHints = {}
  for (let offset = MARK_BYTES; offset + BLOCK_HEAD_BYTES <= file.length;) {
    const kind = file[offset]! & ~IS_LAST_BLOCK
    const end = offset + BLOCK_HEAD_BYTES + (viewOf(file).getUint32(offset) & 0xffffff)
    if ((kind === 0) !== (offset === MARK_BYTES)) throw damaged('its header cannot be read')
    const body = file.subarray(offset + BLOCK_HEAD_BYTES, end)
    if (kind === BLOCK.comment) hints = { ...commentHints(body), ...hints }
    if (kind === BLOCK.application && tagAt(body, 0) === 'riff' && tagAt(body, 4) === 'smpl')
      hints = { ...hints, ...samplerHints(body.subarray(4 + CHUNK_HEAD_BYTES)) }
    if (file[offset]! & IS_LAST_BLOCK && end <= file.length) return { hints, soundStart: end }
    offset = end
  }
  throw cutShort()
}

function decodeFrames(input: Uint8Array[], info: StreamInfo): Float32Array[] {
  const blocks: Uint8Array[][] = []
  const lengths: number[] = []
  let frames = 0
  let hasFailed = false
  // A tag may follow the last frame.
  const isDone = (): boolean => info.frames > 0 && frames >= info.frames
  const decoder = Flac.create_libflac_decoder(false)
  try {
    Flac.init_decoder_stream(
      decoder,
      (wanted) => {
        if (input[0]?.length === 0) input.shift()
        const buffer = input[0]?.slice(0, wanted) ?? new Uint8Array()
        if (input[0]) input[0] = input[0].subarray(wanted)
        return { buffer, readDataLength: buffer.length, error: hasFailed }
      },
      (block, { blocksize, bitsPerSample }) => {
        hasFailed ||= block.length !== info.channelCount || bitsPerSample !== info.bits
        blocks.push(block)
        lengths.push(blocksize)
        frames += blocksize
      },
      () => void (hasFailed = true),
    )
    while (!hasFailed && !isDone() && Flac.FLAC__stream_decoder_get_state(decoder) < END_OF_STREAM) {
      if (!Flac.FLAC__stream_decoder_process_single(decoder)) break
      checkAudioShape(info.channelCount, info.sampleRate, frames)
    }
  } finally {
    Flac.FLAC__stream_decoder_delete(decoder)
  }
  if (hasFailed) throw damaged('part of its sound fails its check')
  if (frames < info.frames) throw cutShort()

  const scale = 2 ** (1 - info.bits)
  return Array.from({ length: info.channelCount }, (_, channel) => {
    const samples = new Float32Array(frames)
    let position = 0
    blocks.forEach((block, index) => {
      const values = new (info.bits === 24 ? Int32Array : Int16Array)(
        block[channel]!.buffer as ArrayBuffer,
        0,
        lengths[index]!,
      )
      for (let frame = 0; frame < values.length; frame++) samples[position++] = values[frame]! * scale
    })
    return samples
  })
}
