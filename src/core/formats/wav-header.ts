import { LIMITS } from '../util/limits'

/** Always stereo. 32 bits are floating point. */
export interface WavFormat {
  readonly sampleRate: number
  readonly bitDepth: 16 | 24 | 32
}

type Field = string | readonly [value: number, bytes: 2 | 4]

const CHANNELS = 2
const INTEGER = 1
const FLOAT = 3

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
export function wavHeader(format: WavFormat, frames: number): Uint8Array {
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
  return Uint8Array.from([...encodeFields(['RIFF', [body.length + dataBytes, 4]]), ...body])
}

function encodeFields(fields: readonly Field[]): number[] {
  return fields.flatMap((field) =>
    typeof field === 'string'
      ? Array.from(field, (letter) => letter.charCodeAt(0))
      : Array.from({ length: field[1] }, (_, index) => (field[0] >>> (8 * index)) & 0xff),
  )
}
