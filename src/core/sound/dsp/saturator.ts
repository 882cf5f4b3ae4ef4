import { Ramp } from './ramp'

const DC_CUTOFF = 8

/** A soft clip, followed by a high-pass for the DC that clipping a lopsided wave leaves. */
export class Saturator {
  /** From 0, clean, to 1. */
  drive = 0
  private readonly gain = new Ramp()
  private readonly dcRate: number
  private dc = 0

  constructor(sampleRate: number) {
    this.dcRate = (2 * Math.PI * DC_CUTOFF) / sampleRate
  }

  reset(): void {
    this.dc = 0
  }

  aim(frames: number): void {
    this.gain.target = this.drive * (3 + 7 * this.drive)
    this.gain.begin(frames)
  }

  process(samples: Float64Array, frames: number): void {
    let { dc } = this
    let gain = this.gain.value
    for (let i = 0; i < frames; i++) {
      gain += this.gain.step
      const driven = gain * samples[i]!
      // A wave of amplitude 0.5 keeps its height.
      const output = samples[i]! * Math.sqrt((1 + 0.25 * gain * gain) / (1 + driven * driven)) - dc
      dc += output * this.dcRate
      samples[i] = output
    }
    this.gain.value = gain
    this.dc = dc
  }
}
