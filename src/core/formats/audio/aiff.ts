import decode from '@audio/decode-aiff'
import { tagAt, viewOf } from '../bytes'
import {
  checkAudioShape,
  cutShort,
  damaged,
  unsupported,
  type AudioFile,
  type SamplerHints,
} from './audio-file'
import { plainFile, readAudioChunks, soundIn } from './chunks'
import { instrumentHints } from './wav'
import { fromBinaryString } from '../text'

/** Where each field lies in its chunk. */
const COMMON = { channels: 0, frames: 2, bits: 6, sampleRate: 8, encoding: 18, length: 22 }
const INSTRUMENT = { loopMode: 8, loopStart: 10, loopEnd: 12, withLoop: 14 }
/** The sound's chunk begins with an offset and a block size. */
const SOUND_HEAD_BYTES = 8

/** By encoding: the bytes that a sample takes. The integer ones say so themselves. */
const SAMPLE_BYTES: ReadonlyMap<string, number> = new Map(
  Object.entries({ fl32: 4, fl64: 8, alaw: 1, ulaw: 1 }),
)
const LITTLE_ENDIAN = ['sowt', '42n1', '23ni']
const INTEGER_ENCODINGS = ['none', 'twos', 'in24', 'in32', 'raw ', ...LITTLE_ENDIAN]

/** Also AIFF-C. */
export function readAiff(file: Uint8Array): AudioFile {
  const chunks = readAudioChunks(file, false)
  const [stated, data] = [chunks.get('COMM')?.body, chunks.get('SSND')]
  if (!stated || !data) throw damaged(stated ? 'it has no sound in it' : 'its format is not stated')
  const whole = soundIn(file, data)
  if (!whole) throw cutShort()
  const encoding = tagAt(file, 8) === 'AIFC' ? tagAt(stated, COMMON.encoding).toLowerCase() : 'none'
  const isInteger = INTEGER_ENCODINGS.includes(encoding)
  const sampleBytes = isInteger
    ? Math.ceil(viewOf(stated).getUint16(COMMON.bits) / 8)
    : SAMPLE_BYTES.get(encoding)
  if (sampleBytes === undefined) throw unsupported('a compressed AIFF file')
  if (isInteger && !(sampleBytes >= 1 && sampleBytes <= 4)) throw damaged('its format contradicts itself')

  const common = new Uint8Array(COMMON.length)
  common.set(stated.subarray(0, COMMON.encoding))
  const plainEncoding = LITTLE_ENDIAN.includes(encoding) ? 'sowt' : isInteger ? 'NONE' : encoding
  common.set(fromBinaryString(plainEncoding), COMMON.encoding)
  const view = viewOf(common)
  view.setUint16(COMMON.bits, 8 * sampleBytes)
  const channels = view.getUint16(COMMON.channels)
  checkAudioShape(channels, extendedFloat(view, COMMON.sampleRate), whole.length / sampleBytes / channels)

  // The decoder takes 8 bits to be unsigned, which only the raw encoding is.
  const needsBias = isInteger && sampleBytes === 1 && encoding !== 'raw '
  const sound = needsBias
    ? whole.map((byte, index) => (index < SOUND_HEAD_BYTES ? byte : byte ^ 0x80))
    : whole
  const { channelData, sampleRate } = decode(
    plainFile(['FORM', 'AIFC'], { COMM: common, SSND: sound }, false),
  )
  const instrument = chunks.get('INST')?.body
  const loop = sustainLoop(instrument, chunks.get('MARK')?.body)
  return { channels: channelData, sampleRate, ...instrumentHints(instrument), loop }
}

/** 80 bits: an exponent of 15, after the sign, and a fraction with its leading 1. */
function extendedFloat(view: DataView, offset: number): number {
  return view.getUint32(offset + 2) * 2 ** (view.getUint16(offset) - 16383 - 31)
}

function sustainLoop(
  instrument: Uint8Array | undefined,
  markers: Uint8Array | undefined,
): SamplerHints['loop'] {
  if (!instrument || !markers || instrument.length < INSTRUMENT.withLoop) return undefined
  const field = (offset: number): number => viewOf(instrument).getUint16(offset)
  const positions = markerPositions(markers)
  const [start, end] = [positions.get(field(INSTRUMENT.loopStart)), positions.get(field(INSTRUMENT.loopEnd))]
  return field(INSTRUMENT.loopMode) > 0 && start !== undefined && end !== undefined
    ? { start, end }
    : undefined
}

/** After a count, each marker is an id, a frame, and a name that has its length first and is padded to be even. */
function markerPositions(markers: Uint8Array): Map<number, number> {
  const view = viewOf(markers)
  const positions = new Map<number, number>()
  for (let offset = 2; offset + 6 < markers.length; offset += 8 + (markers[offset + 6]! & ~1))
    positions.set(view.getUint16(offset), view.getUint32(offset + 2))
  return positions
}
