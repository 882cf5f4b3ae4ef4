import { BUFFER_FRAMES, RIGHT } from '../kernels/layout'

export class StereoBuffer {
  readonly left: Float64Array
  readonly right: Float64Array
  /** A strip has sent to it since it was cleared. */
  isFed = false

  constructor(
    memory: ArrayBuffer,
    readonly address: number,
  ) {
    this.left = new Float64Array(memory, address, BUFFER_FRAMES)
    this.right = new Float64Array(memory, address + RIGHT, BUFFER_FRAMES)
  }

  clear(frames: number): void {
    this.isFed = false
    this.left.fill(0, 0, frames)
    this.right.fill(0, 0, frames)
  }
}

export function peakOf(samples: Float32Array): number {
  let peak = 0
  for (let index = 0; index < samples.length; index++) {
    const size = Math.abs(samples[index]!)
    if (size > peak) peak = size
  }
  return peak
}
