import { INSTRUMENT_TYPES } from '../../model/sound/instrument-types'
import { DENORMAL_GUARD } from '../dsp/delay-line'
import { Ramp } from '../dsp/ramp'
import type { SmoothedParameter } from '../dsp/smoothed-parameter'
import { TwoPole } from '../dsp/two-pole'
import { BLOCK } from '../kernels/layout'

/** −120 dB. */
const INAUDIBLE = 1e-6
/** It comes in over this share of the way down from the top of `cutoff`, or up from no `resonance`. */
const ENTRY = 0.05
const TOP_HERTZ = INSTRUMENT_TYPES.sampler.parameters.cutoff.max
const FILTERED = new Float64Array(BLOCK)

/** The instrument's `cutoff` and `resonance`, over all its voices. At their initial values it does nothing at all. */
export class ToneFilter {
  /** It gave out sound in the last block. */
  ringing = false
  private running = false
  private readonly mid = new TwoPole()
  private readonly side = new TwoPole()
  private readonly share = new Ramp()

  constructor(
    private readonly parameters: {
      readonly cutoff: SmoothedParameter
      readonly resonance: SmoothedParameter
    },
    private readonly sampleRate: number,
  ) {}

  aim(frames: number): void {
    const { cutoff, resonance } = this.parameters
    const { mid, side, share } = this
    const wanted = Math.min(1, (1 - cutoff.value / TOP_HERTZ + resonance.value) / ENTRY)
    const enters = frames === 0 || !this.running
    // Coming in on a sound, it settles for a block before it is heard.
    share.target = enters && frames > 0 ? 0 : wanted
    share.begin(frames)
    this.running = wanted > 0 || !share.isZero
    this.ringing = false
    if (!this.running) return
    if (enters) {
      mid.reset('low')
      side.reset('low')
    }
    mid.cutoff = side.cutoff = cutoff.value / this.sampleRate
    mid.resonance = side.resonance = resonance.value
    mid.aim(enters ? 0 : frames)
    side.aim(enters ? 0 : frames)
  }

  process(mid: Float64Array, side: Float64Array, frames: number): void {
    if (!this.running) return
    this.blend(this.mid, mid, frames, false)
    this.blend(this.side, side, frames, true)
  }

  private blend(filter: TwoPole, signal: Float64Array, frames: number, last: boolean): void {
    const { step } = this.share
    let share = this.share.value
    for (let i = 0; i < frames; i++) FILTERED[i] = signal[i]! + DENORMAL_GUARD
    filter.process(FILTERED, frames)
    for (let i = 0; i < frames; i++) {
      signal[i]! += (share += step) * (FILTERED[i]! - signal[i]!)
      if (Math.abs(signal[i]!) > INAUDIBLE) this.ringing = true
    }
    if (last) this.share.value = share
  }
}
