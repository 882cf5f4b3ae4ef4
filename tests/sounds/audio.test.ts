import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { checksumOf } from '../../src/core/formats/audio/ogg'
import { audioReaderReady, readAudio } from '../../src/core/formats/audio/read'
import { UserError } from '../../src/core/util/user-error'
import {
  aiff,
  aiffChunk,
  aiffCommon,
  aiffSound,
  big,
  little,
  pcm,
  riff,
  riffChunk,
  samplerChunk,
  sine,
  wavFile,
  wavFormat,
} from './audio-files'

beforeAll(() => audioReaderReady)

const TONE = sine(440, 1201)
const data = (size = 2) => riffChunk('data', pcm([TONE], size))
/** These hold `TONE`, with a loop from frame 100 to 900. */
const sample = (name: string) => readFileSync(join(import.meta.dirname, 'samples', name))
const [FLAC, OGG] = [sample('tone.flac'), sample('tone.ogg')]

const marker = (id: number, frame: number, name: string) =>
  Buffer.concat([
    big(2, id),
    big(4, frame),
    big(1, name.length),
    Buffer.from(name),
    Buffer.alloc(1 - (name.length % 2)),
  ])
const LOOPED_AIFF = aiff(
  'AIFF',
  aiffCommon(TONE.length, 16),
  aiffChunk('MARK', big(2, 3), marker(7, 5, 'hit'), marker(1, 100, 'from'), marker(2, 900, '')),
  aiffChunk('INST', big(1, 69, -25, 0, 127, 1, 127), big(2, 0, 1, 1, 2, 0, 0, 0)),
  aiffSound(pcm([TONE], 2, big)),
)
const LOOPED_WAV = wavFile([TONE], samplerChunk(69, 0.25, [100, 899]))

function changed(file: Uint8Array, offset: number, bytes: Uint8Array | string) {
  const copy = Buffer.from(file)
  copy.set(Buffer.from(bytes), offset)
  return copy
}

/** With the checksums of an Ogg file's pages made right, so that a change reaches the decoder. */
function signed(file: Buffer) {
  const starts = [...file.toString('latin1').matchAll(/OggS[^]{23}/g)].map(({ index }) => index)
  starts.forEach((start, index) =>
    file.writeInt32LE(checksumOf(file.subarray(start, starts[index + 1])), start + 22),
  )
  return file
}

describe('the same tone comes out of', () => {
  const odd = riffChunk('iXML', Buffer.from('<a/>\n'))
  const lengths = riffChunk('ds64', little(4, 0, 0, 2 * TONE.length, 0, 0, 0, 0))
  const id3 = Buffer.concat([Buffer.from('ID3\x04\0\0\0\0\x01\x02'), Buffer.alloc(130)])
  test.each<[string, Uint8Array, number?]>([
    ['a plain WAV', wavFile([TONE])],
    ['a WAV with a chunk of odd length first', riff(odd, wavFormat(), odd, data())],
    ['a WAV that does not pad such a chunk', riff(wavFormat(), odd.subarray(0, -1), data())],
    ['a WAV that pads it with a space', riff(changed(odd, odd.length - 1, ' '), wavFormat(), data())],
    ['a WAV after a tag', Buffer.concat([id3, wavFile([TONE])])],
    [
      'an AIFF after a tag with a footer',
      Buffer.concat([changed(id3, 5, '\x10'), Buffer.alloc(10), LOOPED_AIFF]),
    ],
    ['a WAV with its format last', riff(data(3), wavFormat({ size: 3 }))],
    ['a WAV of 20 bits', riff(wavFormat({ size: 3, bits: 20 }), data(3))],
    [
      'a WAV of floats, off their alignment',
      riff(odd, wavFormat({ code: 3, size: 4 }), riffChunk('data', Buffer.from(TONE.buffer))),
    ],
    ['a WAV whose length was never filled in', changed(wavFile([TONE]), 40, little(4, 0))],
    ['an RF64', changed(riff(lengths, wavFormat(), changed(data(), 4, little(4, -1)), odd), 0, 'RF64')],
    ['an AIFF', LOOPED_AIFF],
    ['an AIFF of 8 bits', aiff('AIFF', aiffCommon(TONE.length, 8), aiffSound(pcm([TONE], 1, big))), 0.005],
    [
      'an AIFF with its format last',
      aiff('AIFF', aiffSound(pcm([TONE], 3, big)), aiffCommon(TONE.length, 24)),
    ],
    ['a little-endian AIFF-C', aiff('AIFC', aiffCommon(TONE.length, 16, 'sowt'), aiffSound(pcm([TONE], 2)))],
    ['one of 24 bits', aiff('AIFC', aiffCommon(TONE.length, 24, '42n1'), aiffSound(pcm([TONE], 3)))],
    ['a FLAC', FLAC],
    ['a FLAC between two tags', Buffer.concat([id3, FLAC, Buffer.from('TAG'), Buffer.alloc(125)])],
    ['an Ogg', OGG, 0.05],
  ])('%s', (_, file, tolerance = 1e-4) => {
    const { channels, sampleRate } = readAudio(file)
    expect([channels.length, channels[0].length, sampleRate]).toEqual([1, TONE.length, 48000])
    expect(Math.max(...channels[0].map((value, frame) => Math.abs(value - TONE[frame])))).toBeLessThan(
      tolerance,
    )
  })
})

test.each([
  [700, 700],
  [350, 1010],
])('two blocks of ADPCM whose fact chunk says %i frames give %i', (stated, frames) => {
  const format = riffChunk('fmt ', little(2, 0x11, 1), little(4, 48000, 24333), little(2, 256, 4, 2, 505))
  const file = riff(format, riffChunk('fact', little(4, stated)), riffChunk('data', Buffer.alloc(512)))
  expect(readAudio(file).channels[0]).toHaveLength(frames)
})

test('the root and the loop are those that the file carries', () => {
  const loop = { start: 100, end: 900 }
  for (const file of [LOOPED_WAV, LOOPED_AIFF, FLAC])
    expect(readAudio(file)).toMatchObject({ root: 69.25, loop })
  expect(readAudio(OGG)).toMatchObject({ root: undefined, loop })
})

test('a root or a loop that makes no sense is left out, and a loop that overshoots ends with the sound', () => {
  const read = (...fields: Parameters<typeof samplerChunk>) =>
    readAudio(wavFile([TONE], samplerChunk(...fields)))
  expect(read(0, 0, [900, 100])).toMatchObject({ root: undefined, loop: undefined })
  expect(read(500, 0, [100, TONE.length])).toMatchObject({ root: undefined, loop: { end: TONE.length } })
})

test('floats that are not numbers, or far too loud, are tamed', () => {
  const floats = Buffer.from(Float32Array.of(NaN, Infinity, -1e30, 1.5).buffer)
  const file = riff(wavFormat({ code: 3, size: 4 }), riffChunk('data', floats))
  expect([...readAudio(file).channels[0]]).toEqual([0, 1, -1, 1.5])
})

test.each<[Uint8Array, RegExp]>([
  [Buffer.alloc(0), /empty/],
  [Buffer.from('<html>Not found</html>'), /not a WAV, AIFF, FLAC or Ogg Vorbis file/],
  [Buffer.from('ID3\x04\0\0\0\0\0\0\xff\xfb\x90\0', 'latin1'), /It is MP3/],
  [signed(changed(OGG, 28, 'OpusHead')), /It is Opus/],
  [changed(OGG, OGG.length - 50, 'noise'), /fails its check/],
  [riff(wavFormat({ code: 0x55 }), data()), /compressed WAV/],
  [aiff('AIFC', aiffCommon(1e9, 16, 'ima4'), aiffSound(Buffer.alloc(34))), /compressed AIFF/],
  [riff(wavFormat(), riffChunk('data')), /no sound/],
  [riff(wavFormat({ rate: 0 }), data()), /sample rate of 0/],
  [riff(wavFormat({ channels: 999 }), data()), /999 channels/],
  [changed(FLAC, 22, big(4, 61e6)), /more than 60 million samples/],
  [changed(FLAC, FLAC.length - 50, 'noise'), /damaged|cut short/],
  ...[LOOPED_WAV, LOOPED_AIFF, FLAC, OGG].map((file): [Uint8Array, RegExp] => [
    file.subarray(0, -200),
    /cut short/,
  ]),
])('a file that cannot be played is refused with the cause, %#', (file, cause) => {
  expect(() => readAudio(file)).toThrow(cause)
})

test.each(Object.entries({ LOOPED_WAV, LOOPED_AIFF, FLAC, OGG }))(
  '%s, changed at random, plays or is refused',
  (_, file) => {
    const offset = fc.oneof(
      fc.nat(127),
      fc.nat(file.length - 1),
      fc.nat(80).map((back) => file.length - 1 - back),
    )
    const changes = fc.array(fc.tuple(offset, fc.oneof(fc.nat(255), fc.constantFrom(0, 255))), {
      minLength: 1,
      maxLength: 6,
    })
    const property = fc.property(
      changes,
      fc.option(fc.nat(file.length), { freq: 2, nil: undefined }),
      (bytes, length) => {
        const copy = Buffer.from(file)
        for (const [place, byte] of bytes) copy[place] = byte
        let audio
        try {
          audio = readAudio(signed(copy).subarray(0, length))
        } catch (error) {
          return error instanceof UserError
        }
        const { channels, sampleRate, loop } = audio
        const frames = channels[0].length
        const isWhole = channels.every(
          (samples) => samples.length === frames && samples.every(Number.isFinite),
        )
        return isWhole && sampleRate >= 1000 && (!loop || (loop.start < loop.end && loop.end <= frames))
      },
    )
    fc.assert(property, { seed: 23, numRuns: 300 })
    // Nothing is left broken in a decoder.
    expect(readAudio(file).channels[0]).toHaveLength(TONE.length)
  },
)
