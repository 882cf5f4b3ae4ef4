import { describe, expect, it } from 'vitest'
import { stemName } from '../../src/core/engine/export/survey'
import { WavEncoder } from '../../src/core/formats/wav-encoder'
import { mostWavFrames, wavBytes, wavHeader } from '../../src/core/formats/wav-header'

const sixteenBits = (samples: Float32Array, seed = 1) =>
  new Int16Array(
    new WavEncoder({ sampleRate: 48000, bitDepth: 16 }, seed).encode(samples, samples).slice().buffer,
  )

describe('16-bit dither', () => {
  it.each([0.25, -0.25, 1000.4, -1000.5])(
    'keeps a level of %d steps, under noise of the same power',
    (steps) => {
      const errors = Array.from(
        sixteenBits(new Float32Array(50_000).fill(steps / 32768)),
        (step) => step - steps,
      )
      const average = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length
      expect(Math.abs(average(errors))).toBeLessThan(0.01)
      expect(average(errors.map((error) => error * error))).toBeCloseTo(0.25, 1)
    },
  )

  it('follows its seed, leaves silence silent, and clips rather than wraps round', () => {
    const quiet = new Float32Array(100).fill(1e-5)
    expect(sixteenBits(quiet)).toEqual(sixteenBits(quiet))
    expect(sixteenBits(quiet, 2)).not.toEqual(sixteenBits(quiet))
    expect([...sixteenBits(Float32Array.of(0, 2, -2))]).toEqual([0, 0, 32767, 32767, -32768, -32768])
  })
})

it('writes 24 bits with the low byte first', () => {
  const encoder = new WavEncoder({ sampleRate: 48000, bitDepth: 24 }, 1)
  const bytes = encoder.encode(Float32Array.of(0.5, 1), Float32Array.of(-(2 ** -23), -2))
  expect(Buffer.from(bytes).toString('hex')).toBe('000040' + 'ffffff' + 'ffff7f' + '000080')
})

it.each([16, 24, 32] as const)('gives the longest %i-bit file a true size in its header', (bitDepth) => {
  const format = { sampleRate: 96000, bitDepth }
  const frames = mostWavFrames(format)
  expect(Buffer.from(wavHeader(format, frames)).readUInt32LE(4) + 8).toBe(wavBytes(format, frames))
  expect(wavBytes(format, frames + 1)).toBeGreaterThanOrEqual(2 ** 32)
})

it.each([
  [[], 'bass'],
  [['Café', 'Wobble'], 'bass (Café, Wobble)'],
  [['../../up\\and/out'], 'bass (up and out)'],
  [['<b>bold</b>\n'], 'bass (b bold b)'],
  [['///'], 'bass'],
  [['🎹'.repeat(100)], `bass (${'🎹'.repeat(32)})`],
])('names the stem of %j plainly', (slotNames, name) => {
  expect(stemName({ strip: 'bass', slotNames })).toBe(name)
})
