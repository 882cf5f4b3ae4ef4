import { Kernels } from './kernels'
import { BLOCK, PIANO_MID, PIANO_SIDE } from './layout'

/** One electric piano's copy of the kernels. */
export class PianoKernel extends Kernels {
  readonly render = this.exports.renderPiano
  private readonly mid = new Float32Array(this.memory, PIANO_MID, BLOCK + 4)
  private readonly side = new Float32Array(this.memory, PIANO_SIDE, BLOCK + 4)

  constructor() {
    super()
    this.exports.preparePiano()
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
