import { INSTANT, SHORTEST_TIME, STAGE } from '../../model/sound/generators'
import { MIDDLE_C } from '../../model/sound/tuning'

/** `Math.exp(cents * CENT)` is a ratio. */
export const CENT = Math.LN2 / 1200
/** In timecents: 100 s. */
const LONGEST_TIME = 8000
/** In timecents: 16 ms. A shorter one would click. */
const SHORTEST_RELEASE = -7200

/**
 * A SoundFont's envelope: delay, attack, hold, decay, sustain and release. It gives two straight lines, `rise` and
 * `fall`, which the voice bends into a loudness or a modulation.
 */
export class StagedEnvelope {
  /** From 0 through the attack. It passes 1 in the step that ends it. */
  rise = 0
  /** From 0 at the peak to 1 at the bottom. */
  fall = 0
  released = false
  /** The length of the next step. */
  seconds = 0
  /** From the instrument's channels: seconds more of attack, and a factor on the release. */
  extraAttack = 0
  releaseScale = 1
  private delay = 0
  private attack = 1
  private hold = 0
  private decay = 1
  private sustain = 0
  private release = 1
  private waited = 0
  private held = 0

  /** `first` is its first generator, and `depth` the sustain value that lies at the bottom. */
  constructor(
    private readonly first: number,
    private readonly depth: number,
  ) {}

  start(): void {
    this.rise = this.fall = this.waited = this.held = 0
    this.released = false
  }

  read(values: Float32Array, key: number): void {
    const { first } = this
    const delay = values[first + STAGE.delay]!
    const hold = values[first + STAGE.hold]! + values[first + STAGE.keyToHold]! * (MIDDLE_C - key)
    const decay = values[first + STAGE.decay]! + values[first + STAGE.keyToDecay]! * (MIDDLE_C - key)
    const release = values[first + STAGE.release]!
    // The shortest delay is the default, and must not make every note late.
    this.delay = delay > SHORTEST_TIME ? Math.exp(CENT * Math.min(LONGEST_TIME, delay)) : 0
    this.attack = Math.exp(CENT * Math.min(LONGEST_TIME, Math.max(INSTANT, values[first + STAGE.attack]!)))
    this.hold = Math.exp(CENT * Math.min(LONGEST_TIME, hold))
    this.decay = Math.exp(CENT * Math.min(LONGEST_TIME, Math.max(SHORTEST_TIME, decay)))
    this.release = Math.exp(CENT * Math.min(LONGEST_TIME, Math.max(SHORTEST_RELEASE, release)))
    this.sustain = Math.min(1, Math.max(0, values[first + STAGE.sustain]! / this.depth))
  }

  advance(): void {
    let left = this.seconds
    if (this.rise > 1) this.rise = 1
    if (this.released) {
      this.fall += left / (this.release * this.releaseScale)
      return
    }
    if (this.rise < 1) {
      const attack = this.attack + this.extraAttack
      this.waited += left
      if (this.rise === 0) left = Math.min(left, Math.max(0, this.waited - this.delay))
      this.rise += left / attack
      left = Math.max(0, this.rise - 1) * attack
    }
    this.held += left
    const decaying = Math.min(left, this.held - this.hold)
    if (decaying > 0 && this.fall < this.sustain)
      this.fall = Math.min(this.sustain, this.fall + decaying / this.decay)
  }
}
