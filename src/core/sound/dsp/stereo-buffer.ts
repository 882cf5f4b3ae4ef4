import { BUFFER_FRAMES } from '../kernels/layout'

export class StereoBuffer {
  readonly left: Float64Array
  readonly right: Float64Array

  constructor(memory = new ArrayBuffer(16 * BUFFER_FRAMES), address = 0) {
    this.left = new Float64Array(memory, address, BUFFER_FRAMES)
    this.right = new Float64Array(memory, address + 8 * BUFFER_FRAMES, BUFFER_FRAMES)
  }

  clear(frames: number): void {
    this.left.fill(0, 0, frames)
    this.right.fill(0, 0, frames)
  }

  add(other: StereoBuffer, frames: number): void {
    const { left, right } = this
    for (let i = 0; i < frames; i++) {
      left[i]! += other.left[i]!
      right[i]! += other.right[i]!
    }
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
