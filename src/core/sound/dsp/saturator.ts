import { beginRamps, Ramp } from './ramp'

const DC_CUTOFF = 8

/**
 * The curve x / √(1 + x²), averaged between one sample and the next, which takes out much of the aliasing.
 * A high-pass follows, because saturating a lopsided wave leaves DC.
 */
export class Saturator {
  /** From 0, clean, to 1. */
  drive = 0
  private readonly squaredGain = new Ramp()
  private readonly makeUp = new Ramp()
  private readonly ramps = [this.squaredGain, this.makeUp]
  private readonly dcRate: number
  private lastInput = 0
  private lastRoot = 1
  private dc = 0

  constructor(sampleRate: number) {
    this.dcRate = (2 * Math.PI * DC_CUTOFF) / sampleRate
  }

  reset(): void {
    this.lastInput = this.dc = 0
    this.lastRoot = 1
  }

  aim(frames: number): void {
    const gain = this.drive * (0.6 + 9 * this.drive)
    this.squaredGain.target = gain * gain
    // A wave of amplitude 0.6 keeps its height.
    this.makeUp.target = Math.sqrt(1 + 0.36 * gain * gain)
    beginRamps(this.ramps, frames)
  }

  process(samples: Float64Array, start: number, end: number): void {
    const { dcRate } = this
    const gainStep = this.squaredGain.step
    const makeUpStep = this.makeUp.step
    let { lastInput, lastRoot, dc } = this
    let squaredGain = this.squaredGain.value
    let makeUp = this.makeUp.value
    for (let i = start; i < end; i++) {
      squaredGain += gainStep
      makeUp += makeUpStep
      const input = samples[i]!
      const root = Math.sqrt(1 + squaredGain * input * input)
      const output = (makeUp * (input + lastInput)) / (root + lastRoot) - dc
      dc += output * dcRate
      lastInput = input
      lastRoot = root
      samples[i] = output
    }
    this.squaredGain.value = squaredGain
    this.makeUp.value = makeUp
    this.lastInput = lastInput
    this.lastRoot = lastRoot
    this.dc = dc
  }
}
