import audioBufferToWav from 'audiobuffer-to-wav'
import { clamp } from '../util/numbers'
import type { WavFormat } from './wav-header'

const LIBRARY_HEADER_BYTES = 44
const FULL_SCALE_16 = 0x8000
const FULL_SCALE_24 = 0x800000

/** Turns consecutive stretches of stereo sound into the bytes of a WAV file's data chunk. */
export class WavEncoder {
  private readonly noise: Int32Array
  private interleaved = new Float64Array(0)

  /** The same seed gives the same dither. */
  constructor(
    private readonly format: WavFormat,
    seed: number,
  ) {
    this.noise = Int32Array.of(Math.imul(seed + 1, 0x9e3779b1) || 1)
  }

  encode(left: Float32Array, right: Float32Array, gain = 1): Uint8Array {
    if (this.interleaved.length !== left.length * 2) this.interleaved = new Float64Array(left.length * 2)
    const samples = this.interleaved
    interleave(left, right, gain, samples)
    const { bitDepth, sampleRate } = this.format
    // The library has no 24-bit format.
    if (bitDepth === 24) return encode24(samples)
    if (bitDepth === 16) dither(samples, this.noise)
    const asOneChannel = { numberOfChannels: 1, sampleRate, getChannelData: () => samples }
    return new Uint8Array(audioBufferToWav(asOneChannel, { float32: bitDepth === 32 }), LIBRARY_HEADER_BYTES)
  }
}

// Each loop here ends its function. V8 compiles a long loop while it runs, and would leave that code at every chunk
// for a line that it had not seen yet.

function interleave(left: Float32Array, right: Float32Array, gain: number, samples: Float64Array): void {
  for (let frame = 0; frame < left.length; frame++) {
    samples[2 * frame] = Math.fround(left[frame]! * gain)
    samples[2 * frame + 1] = Math.fround(right[frame]! * gain)
  }
}

/** Triangular noise of ±1 step turns the rounding error into an even hiss. Exact silence stays silent. */
function dither(samples: Float64Array, state: Int32Array): void {
  let noise = state[0]!
  for (let index = 0; index < samples.length; index++) {
    const sample = samples[index]!
    if (sample === 0) continue
    noise ^= noise << 13
    noise ^= noise >>> 17
    state[0] = noise ^= noise << 5
    const triangular = ((noise >>> 16) - (noise & 0xffff)) / 0x10000
    const step = Math.floor(sample * FULL_SCALE_16 + triangular + 0.5)
    // The library truncates, on a different scale each side of zero. Its product is exactly the step again.
    samples[index] = step / (FULL_SCALE_16 - 1 - (step >> 31))
  }
}

function encode24(samples: Float64Array): Uint8Array {
  const bytes = new Uint8Array(samples.length * 3)
  for (let index = 0; index < samples.length; index++) {
    const step = clamp(Math.floor(samples[index]! * FULL_SCALE_24 + 0.5), -FULL_SCALE_24, FULL_SCALE_24 - 1)
    bytes[3 * index] = step
    bytes[3 * index + 1] = step >> 8
    bytes[3 * index + 2] = step >> 16
  }
  return bytes
}
