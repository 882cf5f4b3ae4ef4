import type { SmoothedParameters } from '../dsp/smoothed-parameter'
import { BLOCK } from '../kernels/layout'
import { Effect } from './effect'

/** −0.3 dBFS. */
export const CEILING = 0.966
const LOOK_AHEAD_SECONDS = 0.001
/** Longer than half a cycle of a low bass note, so that the gain does not ride the wave. */
const HOLD_SECONDS = 0.025
/** The gain comes back by a factor of e in this time. */
const RELEASE_SECONDS = 0.2

/** The volume, then a limiter that looks ahead. Below its ceiling it only delays the sound. */
export class Master extends Effect {
  readonly latency: number
  /** The largest share of the level that was taken away since this was last set to 0. */
  limiting = 0
  private readonly delayedLeft: Float64Array
  private readonly delayedRight: Float64Array
  /** The reductions asked for over the look-ahead. Their average is a smooth fade that arrives with the peak. */
  private readonly reductions: Float64Array
  private reductionSum = 0
  private position = 0
  private allowed = 1
  private holdFrames = 0

  constructor(
    settings: SmoothedParameters<'master'>,
    private readonly ceiling: number,
    sampleRate: number,
  ) {
    super(settings, sampleRate)
    this.latency = Math.round(LOOK_AHEAD_SECONDS * sampleRate)
    this.memory = this.latency + BLOCK
    this.delayedLeft = new Float64Array(this.latency)
    this.delayedRight = new Float64Array(this.latency)
    this.reductions = new Float64Array(this.latency)
  }

  protected clear(): void {
    this.reductions.fill(0)
    this.reductionSum = this.position = this.holdFrames = 0
    this.allowed = 1
  }

  protected aim(): void {
    // The running sum gathers rounding errors.
    this.reductionSum = 0
    for (let index = 0; index < this.latency; index++) this.reductionSum += this.reductions[index]!
  }

  protected override filterAtLevel(start: number, end: number): void {
    this.applyLevel(start, end)
    this.filter(start, end)
  }

  protected filter(start: number, end: number): void {
    const { left, right } = this.bus
    const { delayedLeft, delayedRight, reductions, latency, ceiling } = this
    const recovery = 1 + 1 / (RELEASE_SECONDS * this.sampleRate)
    const hold = Math.round(HOLD_SECONDS * this.sampleRate)
    let { allowed, holdFrames, reductionSum, position, limiting } = this
    for (let i = start; i < end; i++) {
      const reduction = reductionSum / latency
      if (reduction > limiting) limiting = reduction
      const height = Math.max(Math.abs(left[i]!), Math.abs(right[i]!))
      // A peak just under the ceiling holds the gain too: it could be over by the time it comes out.
      if (height * allowed > 0.98 * ceiling) {
        allowed = Math.min(allowed, ceiling / height)
        holdFrames = hold
      } else if (holdFrames > 0) holdFrames--
      else if (allowed < 1) allowed = Math.min(1, allowed * recovery)
      reductionSum += 1 - allowed - reductions[position]!
      reductions[position] = 1 - allowed

      const outLeft = delayedLeft[position]! * (1 - reduction)
      const outRight = delayedRight[position]! * (1 - reduction)
      delayedLeft[position] = left[i]!
      delayedRight[position] = right[i]!
      left[i] = outLeft
      right[i] = outRight
      if (++position === latency) position = 0
    }
    this.allowed = allowed
    this.holdFrames = holdFrames
    this.reductionSum = reductionSum
    this.position = position
    this.limiting = limiting
  }
}
