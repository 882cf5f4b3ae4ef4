import audioBufferToWav from 'audiobuffer-to-wav'
import { clamp } from '../util/numbers'
import type { WavFormat } from './wav-header'

const LIBRARY_HEADER_BYTES = 44
const FULL_SCALE_16 = 0x8000
const FULL_SCALE_24 = 0x800000

/** Turns consecutive stretches of stereo sound into the bytes of a WAV file's data chunk. */
export class WavEncoder {
  private noise: number
  private interleaved = new Float32Array(0)

  /** The same seed gives the same dither. */
  constructor(
    private readonly format: WavFormat,
    seed: number,
  ) {
    this.noise = Math.imul(seed + 1, 0x9e3779b1) || 1
  }

  encode(left: Float32Array, right: Float32Array, gain = 1): Uint8Array {
    if (this.interleaved.length !== left.length * 2) this.interleaved = new Float32Array(left.length * 2)
    const samples = this.interleaved
    for (let frame = 0; frame < left.length; frame++) {
      samples[2 * frame] = left[frame]! * gain
      samples[2 * frame + 1] = right[frame]! * gain
    }
    const { bitDepth, sampleRate } = this.format
    // The library has no 24-bit format.
    if (bitDepth === 24) return encode24(samples)
    if (bitDepth === 16) this.dither(samples)
    const asOneChannel = { numberOfChannels: 1, sampleRate, getChannelData: () => samples }
    return new Uint8Array(audioBufferToWav(asOneChannel, { float32: bitDepth === 32 }), LIBRARY_HEADER_BYTES)
  }

  /** Triangular noise of ±1 step turns the rounding error into an even hiss. Exact silence stays silent. */
  private dither(samples: Float32Array): void {
    let { noise } = this
    for (let index = 0; index < samples.length; index++) {
      const sample = samples[index]!
      if (sample === 0) continue
      noise ^= noise << 13
      noise ^= noise >>> 17
      noise ^= noise << 5
      const triangular = ((noise >>> 16) - (noise & 0xffff)) / 0x10000
      const step = Math.floor(sample * FULL_SCALE_16 + triangular + 0.5)
      // The library truncates, on a different scale each side of zero: aim at the middle of the step.
      samples[index] = step < 0 ? (step - 0.5) / FULL_SCALE_16 : (step + 0.5) / (FULL_SCALE_16 - 1)
    }
    this.noise = noise
  }
}

function encode24(samples: Float32Array): Uint8Array {
  const bytes = new Uint8Array(samples.length * 3)
  for (let index = 0; index < samples.length; index++) {
    const step = clamp(Math.floor(samples[index]! * FULL_SCALE_24 + 0.5), -FULL_SCALE_24, FULL_SCALE_24 - 1)
    bytes[3 * index] = step
    bytes[3 * index + 1] = step >> 8
    bytes[3 * index + 2] = step >> 16
  }
  return bytes
}
