import { expect, it } from 'vitest'
import { mostWavFrames, wavBytes, wavHeader } from '../../src/core/formats/wav-header'

it.each([16, 24, 32] as const)('gives the longest %i-bit file a true size in its header', (bitDepth) => {
  const format = { sampleRate: 96000, bitDepth }
  const frames = mostWavFrames(format)
  expect(Buffer.from(wavHeader(format, frames)).readUInt32LE(4) + 8).toBe(wavBytes(format, frames))
  expect(wavBytes(format, frames + 1)).toBeGreaterThanOrEqual(2 ** 32)
})
