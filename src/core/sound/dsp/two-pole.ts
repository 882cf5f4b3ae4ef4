import { beginRamps, Ramp } from './ramp'

export type FilterShape = 'low' | 'band' | 'high'

/** A state-variable filter with trapezoidal integrators, which may be swept at any speed. */
export class TwoPole {
  /** As a share of the sample rate. */
  cutoff = 0.1
  /** From 0, with no peak, to 1, with one of 20 dB. */
  resonance = 0
  private readonly gain = new Ramp()
  private readonly damping = new Ramp()
  private readonly ramps = [this.gain, this.damping]
  private lowShare = 0
  private bandShare = 0
  private highShare = 0
  private bandState = 0
  private lowState = 0

  reset(shape: FilterShape): void {
    this.bandState = this.lowState = 0
    this.lowShare = shape === 'low' ? 1 : 0
    this.bandShare = shape === 'band' ? 1 : 0
    this.highShare = shape === 'high' ? 1 : 0
  }

  aim(frames: number): void {
    this.gain.target = Math.tan(Math.PI * Math.min(0.47, this.cutoff))
    this.damping.target = Math.SQRT2 * Math.exp(-2.65 * this.resonance)
    beginRamps(this.ramps, frames)
  }

  process(samples: Float64Array, frames: number): void {
    const { lowShare, bandShare, highShare } = this
    let { bandState, lowState } = this
    let g = this.gain.value
    let damping = this.damping.value
    for (let i = 0; i < frames; i++) {
      g += this.gain.step
      damping += this.damping.step
      const high = (samples[i]! - lowState - (g + damping) * bandState) * (1 / (1 + g * (g + damping)))
      const band = g * high + bandState
      const low = g * band + lowState
      bandState = band + g * high
      lowState = low + g * band
      samples[i] = lowShare * low + bandShare * damping * band + highShare * high
    }
    this.gain.value = g
    this.damping.value = damping
    this.bandState = bandState
    this.lowState = lowState
  }
}
