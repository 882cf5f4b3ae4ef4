import { beginRamps, Ramp } from './ramp'
import { CYCLE, sine } from './waves'

/** The filter would oscillate at 4. */
const MOST_FEEDBACK = 3.96
/** A ladder loses bass as its resonance rises; this gives some of it back. */
const BASS_COMPENSATION = 0.5

/**
 * A ladder: four equal low-passes inside one feedback loop. With feedback k its poles lie at
 * cutoff × (−1 ± a ± ja), where a = ⁴√(k / 4). Running them as two pairs, one after the other, gives the same
 * response for half the arithmetic, and keeps the resonance in tune up to the highest cutoff.
 *
 * A transistor ladder saturates, which tames a loud resonance but would alias here. This one backs off its
 * feedback as its output grows instead.
 */
export class Ladder {
  /** As a share of the sample rate. */
  cutoff = 0.1
  /** From 0 to 1. */
  resonance = 0
  private readonly inputGain = new Ramp()
  // Each pair is a mass on a spring: the damped one comes first, then the one that rings.
  private readonly dampedSpring = new Ramp()
  private readonly dampedKept = new Ramp()
  private readonly ringingSpring = new Ramp()
  private readonly ringingKept = new Ramp()
  private readonly ramps = [
    this.inputGain,
    this.dampedSpring,
    this.dampedKept,
    this.ringingSpring,
    this.ringingKept,
  ]
  private readonly state = new Float64Array(4)
  private blockEnergy = 0
  private power = 0

  reset(): void {
    this.state.fill(0)
    this.blockEnergy = this.power = 0
  }

  aim(frames: number): void {
    if (frames > 0) this.power += (this.blockEnergy / frames - this.power) * 0.05
    this.blockEnergy = 0
    const feedback = (MOST_FEEDBACK * this.resonance) / (1 + 0.08 * this.power)
    this.inputGain.target = (1 + BASS_COMPENSATION * feedback) / (1 + feedback)

    const cutoff = Math.min(0.42, this.cutoff)
    const spread = Math.sqrt(Math.sqrt(feedback / 4))
    const chord = 2 * sine((cutoff * spread * (CYCLE / 2)) | 0)
    const damped = Math.exp(-2 * Math.PI * cutoff * (1 + spread))
    const ringing = Math.exp(-2 * Math.PI * cutoff * (1 - spread))
    this.dampedSpring.target = Math.sqrt((1 - damped) * (1 - damped) + damped * chord * chord)
    this.dampedKept.target = damped * damped
    this.ringingSpring.target = Math.sqrt((1 - ringing) * (1 - ringing) + ringing * chord * chord)
    this.ringingKept.target = ringing * ringing
    beginRamps(this.ramps, frames)
  }

  process(samples: Float64Array, start: number, end: number): void {
    const { state } = this
    const gainStep = this.inputGain.step
    const springStep1 = this.dampedSpring.step
    const keptStep1 = this.dampedKept.step
    const springStep2 = this.ringingSpring.step
    const keptStep2 = this.ringingKept.step
    let gain = this.inputGain.value
    let spring1 = this.dampedSpring.value
    let kept1 = this.dampedKept.value
    let spring2 = this.ringingSpring.value
    let kept2 = this.ringingKept.value
    let energy = this.blockEnergy
    let speed1 = state[0]!
    let output1 = state[1]!
    let speed2 = state[2]!
    let output2 = state[3]!
    for (let i = start; i < end; i++) {
      spring1 += springStep1
      spring2 += springStep2
      speed1 = (kept1 += keptStep1) * speed1 + spring1 * (samples[i]! * (gain += gainStep) - output1)
      output1 += spring1 * speed1
      speed2 = (kept2 += keptStep2) * speed2 + spring2 * (output1 - output2)
      output2 += spring2 * speed2
      energy += output2 * output2
      samples[i] = output2
    }
    this.inputGain.value = gain
    this.dampedSpring.value = spring1
    this.dampedKept.value = kept1
    this.ringingSpring.value = spring2
    this.ringingKept.value = kept2
    this.blockEnergy = energy
    state[0] = speed1
    state[1] = output1
    state[2] = speed2
    state[3] = output2
  }
}
