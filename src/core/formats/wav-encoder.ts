import type { WavFormat } from './wav-header'

const FULL_SCALE_16 = 0x8000
const FULL_SCALE_24 = 0x800000

/** Turns consecutive stretches of stereo sound into the bytes of a WAV file's data chunk. */
export class WavEncoder {
  private noise: number

  /** The same seed gives the same dither. */
  constructor(
    private readonly format: WavFormat,
    seed: number,
  ) {
    this.noise = Math.imul(seed + 1, 0x9e3779b1) || 1
  }

  encode(left: Float32Array, right: Float32Array, gain = 1): Uint8Array {
    const size = this.format.bitDepth / 8
    const view = new DataView(new ArrayBuffer(2 * left.length * size))
    this.noise = interleave(view, size, left, right, gain, this.noise)
    return new Uint8Array(view.buffer)
  }
}

/** `size` is a sample's, in bytes. Returns the next state of the dither's noise. */
function interleave(
  view: DataView,
  size: number,
  left: Float32Array,
  right: Float32Array,
  gain: number,
  noise: number,
): number {
  for (let index = 0; index < 2 * left.length; index++) {
    const sample = Math.fround((index & 1 ? right : left)[index >> 1]! * gain)
    if (size === 4) view.setFloat32(4 * index, sample, true)
    else if (size === 3) {
      const step = nearestStep(sample * FULL_SCALE_24, FULL_SCALE_24)
      view.setUint8(3 * index, step)
      view.setInt16(3 * index + 1, step >> 8, true)
    } else if (sample !== 0) {
      // Triangular noise of ±1 step turns the rounding error into an even hiss. Exact silence stays silent.
      noise ^= noise << 13
      noise ^= noise >>> 17
      noise ^= noise << 5
      const triangular = ((noise >>> 16) - (noise & 0xffff)) / 0x10000
      view.setInt16(2 * index, nearestStep(sample * FULL_SCALE_16 + triangular, FULL_SCALE_16), true)
    }
  }
  return noise
}

function nearestStep(steps: number, fullScale: number): number {
  const step = Math.floor(steps + 0.5)
  return step >= fullScale ? fullScale - 1 : step < -fullScale ? -fullScale : step
}
