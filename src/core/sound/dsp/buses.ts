import { StereoBuffer } from './stereo-buffer'
import { instantiateKernels, type KernelExports } from '../kernels/kernels'
import * as layout from '../kernels/layout'
import type { Ramp } from './ramp'

/** The mixer's copy of the kernels, with all that its strips write to. They work one after another. */
export class Buses {
  readonly kernels: KernelExports
  readonly dry: StereoBuffer
  readonly delay: StereoBuffer
  readonly reverb: StereoBuffer
  /** What `Strip.mix` takes. Left is mid − side, and right is mid + side. */
  readonly mid: Float64Array
  readonly side: Float64Array
  /** The whole memory. */
  readonly doubles: Float64Array

  /** `bytes` is as much as the reverb needs. */
  constructor(bytes: number) {
    this.kernels = instantiateKernels(bytes)
    const { buffer } = this.kernels.memory
    this.dry = new StereoBuffer(buffer, layout.DRY_BUS)
    this.delay = new StereoBuffer(buffer, layout.DELAY_BUS)
    this.reverb = new StereoBuffer(buffer, layout.REVERB_BUS)
    this.mid = new Float64Array(buffer, layout.STRIP_MID, layout.BLOCK)
    this.side = new Float64Array(buffer, layout.STRIP_SIDE, layout.BLOCK)
    this.doubles = new Float64Array(buffer)
  }

  /** For the kernel's next call. */
  setGain(index: number, ramp: Ramp): void {
    this.doubles[layout.MIXER_GAINS / 8 + 2 * index] = ramp.target
    this.doubles[layout.MIXER_GAINS / 8 + 2 * index + 1] = ramp.step
  }
}
