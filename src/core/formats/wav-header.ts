import type { Signature } from '../model/set/set'
import { MIDDLE_C } from '../model/sound/tuning'
import { LIMITS } from '../util/limits'

/** Always stereo. 32 bits are floating point. */
export interface WavFormat {
  readonly sampleRate: number
  readonly bitDepth: 16 | 24 | 32
}

/** A file that loops as a whole. */
export interface WavLoop {
  /** If it lasts a whole number of quarter notes, at one tempo. */
  readonly rhythm: { readonly beats: number; readonly bpm: number; readonly signature: Signature } | undefined
}

type Field = string | readonly [value: number, bytes: 2 | 4]

const CHANNELS = 2
const INTEGER = 1
const FLOAT = 3
/** ACID's flags: a loop, to be stretched to the tempo, with no key to be transposed from. */
const STRETCHES = 4

function frameBytes({ bitDepth }: WavFormat): number {
  return (CHANNELS * bitDepth) / 8
}

export function wavBytes(format: WavFormat, frames: number): number {
  return wavHeader(format, 0).length + frames * frameBytes(format)
}

export function mostWavFrames(format: WavFormat): number {
  return Math.floor((LIMITS.wavBytes - wavBytes(format, 0)) / frameBytes(format))
}

/** Its size depends on the format alone, so it can be written again once the length is known. */
export function wavHeader(format: WavFormat, frames: number, trailingBytes = 0): Uint8Array {
  const { sampleRate, bitDepth } = format
  const isFloat = bitDepth === 32
  const dataBytes = frames * frameBytes(format)
  // Anything but integer samples needs the size of the format's extension, and a chunk with the length.
  const floatFields: Field[] = [[0, 2], 'fact', [4, 4], [frames, 4]]
  const body = encodeFields([
    'WAVEfmt ',
    [isFloat ? 18 : 16, 4],
    [isFloat ? FLOAT : INTEGER, 2],
    [CHANNELS, 2],
    [sampleRate, 4],
    [sampleRate * frameBytes(format), 4],
    [frameBytes(format), 2],
    [bitDepth, 2],
    ...(isFloat ? floatFields : []),
    'data',
    [dataBytes, 4],
  ])
  return Uint8Array.from([...encodeFields(['RIFF', [body.length + dataBytes + trailingBytes, 4]]), ...body])
}

/** The chunks that follow the sound: `smpl` for samplers and `acid` for DAWs. None if the file has no room left. */
export function wavLoopChunks(format: WavFormat, frames: number, { rhythm }: WavLoop): Uint8Array {
  const words = (...values: number[]): Field[] => values.map((value) => [value, 4])
  const fields: Field[] = [
    'smpl',
    // The size; no maker or product; a frame in nanoseconds; the root; no fraction or SMPTE offset; one loop.
    ...words(60, 0, 0, Math.round(1e9 / format.sampleRate), MIDDLE_C, 0, 0, 0, 1, 0),
    // Its id; forwards; its first and last frames; no fraction; for ever.
    ...words(0, 0, 0, frames - 1, 0, 0),
  ]
  if (rhythm) {
    const { beats, bpm, signature } = rhythm
    const bpmAsFloat = new Uint32Array(Float32Array.of(bpm).buffer)[0]!
    // The two fields after the root are undocumented, and have the values that ACID gives them.
    fields.push('acid', ...words(24, STRETCHES), [MIDDLE_C, 2], [0x8000, 2], ...words(0, beats))
    fields.push([signature.unit, 2], [signature.beats, 2], [bpmAsFloat, 4])
  }
  const bytes = encodeFields(fields)
  return Uint8Array.from(wavBytes(format, frames) + bytes.length <= LIMITS.wavBytes ? bytes : [])
}

function encodeFields(fields: readonly Field[]): number[] {
  return fields.flatMap((field) =>
    typeof field === 'string'
      ? Array.from(field, (letter) => letter.charCodeAt(0))
      : Array.from({ length: field[1] }, (_, index) => (field[0] >>> (8 * index)) & 0xff),
  )
}
