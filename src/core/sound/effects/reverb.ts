import { Ramp } from '../dsp/ramp'
import type { SmoothedParameters } from '../dsp/smoothed-parameter'
import type { Buses } from '../dsp/buses'
import * as layout from '../kernels/layout'
import { Effect } from './effect'

// In milliseconds, with no simple ratio between any two, so that their echoes seldom coincide.
const LINES = [29.7, 41.9, 53.3, 67.9, 79.1, 97.3, 113.9, 139.7]
/** Four for the left, then four for the right. */
const DIFFUSERS = [3.1, 7.3, 11.9, 19.3, 3.7, 6.1, 13.1, 17.9]
/** Deep bass in a reverb is only rumble. */
const LOW_CUT_HERTZ = 70
/** A ring has eight floats for each frame. */
const FRAME_BYTES = 32

function framesOf(milliseconds: readonly number[], sampleRate: number): number[] {
  return milliseconds.map((time) => Math.round((time * sampleRate) / 1000) | 1)
}

/** A power of two. */
function ringBytes(lengths: readonly number[]): number {
  return FRAME_BYTES << (32 - Math.clz32(Math.max(...lengths)))
}

/** Where its rings end in the mixer's memory. */
export function reverbBytes(sampleRate: number): number {
  return (
    layout.REVERB_LINE_RING +
    ringBytes(framesOf(LINES, sampleRate)) +
    ringBytes(framesOf(DIFFUSERS, sampleRate))
  )
}

/** A feedback network of eight lines. This sets its controls, and src/kernels/reverb.ts makes its sound. */
export class Reverb extends Effect {
  private readonly floats: Float32Array
  private readonly lengths: readonly number[]
  private readonly gains = LINES.map(() => new Ramp())
  private readonly width = new Ramp()

  constructor(
    private readonly named: SmoothedParameters<'reverb'>,
    sampleRate: number,
    buses: Buses,
  ) {
    super(named, sampleRate, buses, buses.reverb)
    const lines = framesOf(LINES, sampleRate)
    const diffusers = framesOf(DIFFUSERS, sampleRate)
    const diffuserRing = layout.REVERB_LINE_RING + ringBytes(lines)
    const { buffer } = buses.kernels.memory
    this.lengths = lines
    this.memory = Math.max(...lines)
    this.floats = new Float32Array(buffer)
    this.floats[layout.REVERB_RUMBLE_RATE / 4] = (2 * Math.PI * LOW_CUT_HERTZ) / sampleRate
    const integers = new Int32Array(buffer)
    integers.set(
      lines.map((frames) => frames * FRAME_BYTES),
      layout.REVERB_LINES / 4,
    )
    integers.set(
      diffusers.map((frames) => frames * FRAME_BYTES),
      layout.REVERB_DIFFUSERS / 4,
    )
    integers[layout.REVERB_LINE_MASK / 4] = ringBytes(lines) - 1
    integers[layout.REVERB_DIFFUSER_MASK / 4] = ringBytes(diffusers) - 1
    integers[layout.REVERB_DIFFUSER_RING / 4] = diffuserRing
  }

  protected clear(): void {
    this.floats.fill(0, layout.REVERB_DAMPED / 4)
  }

  protected aim(frames: number): void {
    const { named, floats, lengths, width, sampleRate } = this
    const fallPerFrame = (-3 * Math.LN10) / (named.decay.value * sampleRate)
    for (let index = 0; index < lengths.length; index++) {
      const gain = this.gains[index]!
      // Dividing by √8 makes the matrix lossless.
      gain.target = Math.exp(fallPerFrame * lengths[index]!) / Math.sqrt(8)
      gain.begin(frames)
      floats[layout.REVERB_GAINS / 4 + index] = gain.target
      floats[layout.REVERB_GAINS / 4 + lengths.length + index] = gain.step
    }
    floats[layout.REVERB_HIGH_CUT / 4] = 1 - Math.exp((-2 * Math.PI * named.tone.value) / sampleRate)
    width.target = named.width.value
    width.begin(frames)
    floats[layout.REVERB_WIDTH / 4] = width.target
    floats[layout.REVERB_WIDTH / 4 + 1] = width.step
  }

  protected filter(start: number, end: number): void {
    this.buses.kernels.reverberate(start, end, this.untilTick)
  }
}
