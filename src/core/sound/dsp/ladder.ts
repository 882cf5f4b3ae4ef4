import type { VoiceMemory } from '../kernels/kernels'
import * as layout from '../kernels/layout'

/** The filter would oscillate at 4. */
const MOST_FEEDBACK = 3.96
/** A ladder loses bass as its resonance rises; this gives some of it back. */
const BASS_COMPENSATION = 0.5
/** A little more than that of a saw with no resonance. */
const SAW_POWER = 0.5

/**
 * Tunes the ladder kernel for one voice, which begins the ramps. A ladder is four equal low-passes inside one feedback loop. With feedback
 * k its poles lie at cutoff × (−1 ± a ± ja), where a = ⁴√(k / 4). Running them as two pairs, one after the other,
 * gives the same response for half the arithmetic, and keeps the resonance in tune up to the highest cutoff.
 *
 * A transistor ladder saturates inside its loop, which tames a loud resonance but would alias here. This one backs
 * off its feedback as its output grows, and saturates afterwards.
 */
export class Ladder {
  /** As a share of the sample rate. */
  cutoff = 0.1
  /** From 0 to 1. */
  resonance = 0
  /** Smoothed twice: a ripple at the pitch would shake the feedback, and set the filter ringing. */
  private roughPower = 0
  private power = 0

  constructor(private readonly slot: VoiceMemory) {}

  reset(): void {
    this.slot.clearState()
    this.roughPower = this.power = 0
  }

  aim(): void {
    const { targets, state } = this.slot
    const power = state[layout.ENERGY]! / layout.BLOCK
    // A resonance that swells is caught at once.
    const swells = power > 3 * (this.power + SAW_POWER)
    this.roughPower += (power - this.roughPower) * (swells ? 1 : 0.15)
    this.power += (this.roughPower - this.power) * 0.05
    state[layout.ENERGY] = 0
    const feedback = (MOST_FEEDBACK * this.resonance) / (1 + 0.1 * Math.max(0, this.power - SAW_POWER))
    targets[layout.INPUT_GAIN] = (1 + BASS_COMPENSATION * feedback) / (1 + feedback)

    const cutoff = Math.min(0.42, this.cutoff)
    const spread = Math.sqrt(Math.sqrt(feedback / 4))
    // Both pairs lie at the same angle. This is its chord on the unit circle.
    const tangent = Math.tan((Math.PI / 2) * cutoff * spread)
    const chord = (4 * tangent) / (1 + tangent * tangent)
    const damped = Math.exp(-2 * Math.PI * cutoff * (1 + spread))
    const ringing = Math.exp(-2 * Math.PI * cutoff * (1 - spread))
    targets[layout.DAMPED_SPRING] = Math.sqrt((1 - damped) * (1 - damped) + damped * chord * chord)
    targets[layout.DAMPED_KEPT] = damped * damped
    targets[layout.RINGING_SPRING] = Math.sqrt((1 - ringing) * (1 - ringing) + ringing * chord * chord)
    targets[layout.RINGING_KEPT] = ringing * ringing
  }
}
