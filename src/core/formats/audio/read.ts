import { StbVorbis } from 'stb-vorbis'
import { clamp } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import { checkFileSize } from '../limits'
import { readAiff } from './aiff'
import { damaged, unsupported, type AudioFile } from './audio-file'
import { readFlac } from './flac'
import { readOgg } from './ogg'
import { soundFormatOf } from './signatures'
import { readWav } from './wav'

const READERS = { wav: readWav, aiff: readAiff, flac: readFlac, ogg: readOgg }
const ID3_HEAD_BYTES = 10
const ID3_HAS_FOOTER = 0x10
/** Floats may go over full scale, but one that is 24 dB over is no sound. */
const LOUDEST = 16
const SHORTEST_LOOP = 2

/** Await it once before `readAudio`. */
export const audioReaderReady = StbVorbis.ready

/** One or two channels of finite samples, with a root and a loop only if they make sense. A refusal is a `UserError`. */
export function readAudio(file: Uint8Array): AudioFile {
  checkFileSize(file.length)
  // The `slice` of Node's own kind of array does not copy.
  const { channels, sampleRate, root, loop } = decode(
    new Uint8Array(file.buffer, file.byteOffset, file.length),
  )
  const frames = channels[0]?.length ?? 0
  if (frames === 0) throw new UserError('It has no sound in it.')
  const end = Math.min(loop?.end ?? 0, frames)
  return {
    channels: channels.slice(0, 2).map(cleaned),
    sampleRate,
    root: root !== undefined && root >= 0 && root < 128 ? root : undefined,
    loop: loop && end - loop.start >= SHORTEST_LOOP ? { start: loop.start, end } : undefined,
  }
}

function decode(file: Uint8Array): AudioFile {
  if (file.length === 0) throw new UserError('The file is empty.')
  const isTagged = soundFormatOf(file) === 'id3'
  const bytes = isTagged ? withoutId3(file) : file
  const format = soundFormatOf(bytes)
  if (format === 'bank') throw new UserError('It is a SoundFont, not an audio file.')
  if (isTagged && !format) throw unsupported('MP3')
  if (!format) throw new UserError('It is not a WAV, AIFF, FLAC or Ogg Vorbis file.')
  if (!(format in READERS)) throw unsupported(format)
  try {
    return READERS[format as keyof typeof READERS](bytes)
  } catch (error) {
    // A field that lies past the end of its chunk, or whatever a decoder makes of nonsense.
    throw error instanceof UserError ? error : damaged('its sound cannot be decoded')
  }
}

/** The tag's length is in the last four bytes of its head, seven bits in each. A footer is as long as the head. */
function withoutId3(file: Uint8Array): Uint8Array {
  const length = file.subarray(6, ID3_HEAD_BYTES).reduce((sum, byte) => sum * 128 + byte, 0)
  return file.subarray(ID3_HEAD_BYTES * (file[5]! & ID3_HAS_FOOTER ? 2 : 1) + length)
}

function cleaned(samples: Float32Array): Float32Array {
  for (let index = 0; index < samples.length; index++)
    if (!(Math.abs(samples[index]!) <= LOUDEST)) samples[index] = clamp(samples[index]! || 0, -1, 1)
  return samples
}
