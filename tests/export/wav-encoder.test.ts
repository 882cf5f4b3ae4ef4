import { describe, expect, it } from 'vitest'
import { WavEncoder } from '../../src/core/formats/wav-encoder'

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
