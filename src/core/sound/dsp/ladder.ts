import { Ramp } from './ramp'

/** The filter would oscillate at 4. */
const MOST_FEEDBACK = 3.96
/** A ladder loses bass as its resonance rises; this gives some of it back. */
const BASS_COMPENSATION = 0.5

/**
 * Four one-pole low-passes in a feedback loop, solved without a delay in the loop, so that it stays in tune and
 * stable under fast sweeps. A transistor ladder saturates, which tames a loud resonance but would alias here.
 * This one backs off its feedback as its output grows instead.
 */
export class Ladder {
  /** As a share of the sample rate. */
  cutoff = 0.1
  /** From 0 to 1. */
  resonance = 0
  private readonly gain = new Ramp()
  private readonly feedback = new Ramp()
  private readonly state = new Float64Array(4)
  private blockEnergy = 0
  private power = 0

  reset(): void {
    this.state.fill(0)
    this.blockEnergy = this.power = 0
  }

  aim(frames: number): void {
    const warped = Math.tan(Math.PI * Math.min(0.45, this.cutoff))
    this.gain.aim(warped / (1 + warped), frames)
    if (frames > 0) this.power += (this.blockEnergy / frames - this.power) * 0.05
    this.blockEnergy = 0
    this.feedback.aim((MOST_FEEDBACK * this.resonance) / (1 + 0.08 * this.power), frames)
  }

  process(samples: Float64Array, start: number, end: number): void {
    const { state } = this
    const gainStep = this.gain.step
    const feedbackStep = this.feedback.step
    let g = this.gain.value
    let feedback = this.feedback.value
    let energy = this.blockEnergy
    let s1 = state[0]!
    let s2 = state[1]!
    let s3 = state[2]!
    let s4 = state[3]!
    for (let i = start; i < end; i++) {
      g += gainStep
      feedback += feedbackStep
      // Each pole gives g × its input + (1 − g) × its state. First, what the states alone would give.
      const kept = 1 - g
      const g2 = g * g
      const from1 = kept * s1
      const from3 = kept * s3
      const from12 = g * from1 + kept * s2
      const from34 = g * from3 + kept * s4
      const scale = 1 / (1 + feedback * g2 * g2)
      const input =
        samples[i]! * (1 + BASS_COMPENSATION * feedback) * scale - feedback * scale * (g2 * from12 + from34)
      const y1 = g * input + from1
      const y2 = g2 * input + from12
      const y3 = g * y2 + from3
      const y4 = g2 * y2 + from34
      s1 = y1 - s1 + y1
      s2 = y2 - s2 + y2
      s3 = y3 - s3 + y3
      s4 = y4 - s4 + y4
      energy += y4 * y4
      samples[i] = y4
    }
    this.gain.value = g
    this.feedback.value = feedback
    this.blockEnergy = energy
    state[0] = s1
    state[1] = s2
    state[2] = s3
    state[3] = s4
  }
}
