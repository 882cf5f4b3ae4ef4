import type { Buses } from '../dsp/buses'
import type { SmoothedParameters } from '../dsp/smoothed-parameter'
import * as layout from '../kernels/layout'
import { Effect } from './effect'

/** −0.3 dBFS. */
export const CEILING = 0.966
const LOOK_AHEAD_SECONDS = 0.001
/** Longer than half a cycle of a low bass note, so that the gain does not ride the wave. */
const HOLD_SECONDS = 0.025
/** The gain comes back by a factor of e in this time. */
const RELEASE_SECONDS = 0.2

/** The volume, then a limiter that looks ahead, in src/kernels/mixer.ts. Below its ceiling it only delays the sound. */
export class Master extends Effect {
  readonly latency: number
  /** The largest share of the level that was taken away since this was last set to 0. */
  limiting = 0

  constructor(parameters: SmoothedParameters<'master'>, ceiling: number, sampleRate: number, buses: Buses) {
    super(parameters, sampleRate, buses, buses.dry)
    this.latency = Math.min(layout.LONGEST_LOOK_AHEAD, Math.round(LOOK_AHEAD_SECONDS * sampleRate))
    this.memory = this.latency + layout.BLOCK
    const integers = new Int32Array(buses.doubles.buffer)
    integers[layout.LIMITER_LATENCY / 4] = this.latency
    integers[layout.LIMITER_HOLD / 4] = Math.round(HOLD_SECONDS * sampleRate)
    buses.doubles[layout.LIMITER_CEILING / 8] = ceiling
    buses.doubles[layout.LIMITER_RECOVERY / 8] = 1 + 1 / (RELEASE_SECONDS * sampleRate)
    this.clear()
  }

  protected clear(): void {
    const { doubles } = this.buses
    doubles.fill(0, layout.LIMITER_HELD / 8, layout.LIMITER_DELAYED / 8)
    doubles[layout.LIMITER_ALLOWED / 8] = 1
  }

  protected aim(): void {
    const { doubles } = this.buses
    if (doubles[layout.LIMITER_SUM / 8] === 0) return
    // The running sum gathers rounding errors.
    let sum = 0
    for (let index = 0; index < this.latency; index++) sum += doubles[layout.LIMITER_REDUCTIONS / 8 + index]!
    doubles[layout.LIMITER_SUM / 8] = sum
  }

  /** Its bus is the dry one. */
  protected override addReturn(): void {}

  protected filter(start: number, end: number): void {
    const { doubles, kernels } = this.buses
    doubles[layout.LIMITER_MOST / 8] = this.limiting
    kernels.limit(start, end, this.untilTick)
    this.limiting = doubles[layout.LIMITER_MOST / 8]!
  }
}
