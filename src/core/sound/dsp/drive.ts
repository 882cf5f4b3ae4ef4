import type { VoiceMemory } from '../kernels/kernels'
import * as layout from '../kernels/layout'

const DC_CUTOFF = 8
/** They are a slot's first. */
export const DRIVE_RAMPS = layout.DC_RATE + 1

/** Tunes the drive kernel, an oversampled soft clip, for one slot. The slot's owner begins the ramps. */
export class Drive {
  /** Into the saturation; 0 is clean. */
  gain = 0

  /** A wave of amplitude `pivot` keeps its height at any gain. */
  constructor(
    private readonly slot: VoiceMemory,
    private readonly pivot: number,
    sampleRate: number,
  ) {
    slot.targets[layout.DC_RATE] = (2 * Math.PI * DC_CUTOFF) / sampleRate
  }

  aim(): void {
    const { targets } = this.slot
    const squared = this.gain * this.gain
    targets[layout.SQUARED_DRIVE] = squared
    targets[layout.MAKE_UP] = Math.sqrt(1 + this.pivot * this.pivot * squared)
  }
}
