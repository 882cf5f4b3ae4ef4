import { instantiateKernels, VoiceMemory } from './kernels'
import { BLOCK, EMPTY_SLOT, PIANO_CONSTANTS, PIANO_MID, PIANO_SIDE, SLOT_BYTES } from './layout'

/** A quarter of a cycle, then the terms of an odd polynomial. */
const SINE_CONSTANTS = [0.25, 6.283164, -41.33713, 81.340386, -70.989933]

/** One electric piano's copy of the kernels, with room for 128 voices. */
export class PianoKernel {
  private readonly exports = instantiateKernels()
  readonly render = this.exports.renderPiano
  private readonly memory = this.exports.memory.buffer
  private readonly mid = new Float32Array(this.memory, PIANO_MID, BLOCK + 4)
  private readonly side = new Float32Array(this.memory, PIANO_SIDE, BLOCK + 4)
  private lastSlot = EMPTY_SLOT

  constructor() {
    new Float32Array(this.memory, PIANO_CONSTANTS).set(SINE_CONSTANTS.flatMap((one) => [one, one, one, one]))
  }

  newSlot(): VoiceMemory {
    return new VoiceMemory(this.memory, (this.lastSlot += SLOT_BYTES))
  }

  /** Hands over the next frames of the mix, of the `remaining` ones in this block. */
  takeMix(toMid: Float64Array, toSide: Float64Array, frames: number, remaining: number): void {
    const { mid, side } = this
    const done = BLOCK - remaining
    for (let i = 0; i < frames; i++) {
      toMid[i] = mid[done + i]!
      toSide[i] = side[done + i]!
    }
    if (frames < remaining) return
    mid.fill(0)
    side.fill(0)
  }
}
