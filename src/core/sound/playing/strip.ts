import type { MixerWord } from '../../model/sound/parameter-spec'
import { beginRamps, Ramp } from '../dsp/ramp'
import type { SmoothedParameter } from '../dsp/smoothed-parameter'
import type { Buses } from '../dsp/buses'
import { MIXER_PEAK } from '../kernels/layout'

/** A mute fades over about 20 ms. */
const GATE_BLOCKS = 16

/** One strip of the mixer: level, pan, sends and mute. */
export class Strip {
  /** The highest level since this was last set to 0. */
  peak = 0
  /** A tremolo's pull to the left or right, from −1 to 1. */
  swing = 0
  /** False silences it as its mute does: another strip is solo, or its instrument has been removed. */
  open = true
  /** From 0, which is shut, to `GATE_BLOCKS`. */
  private gate = GATE_BLOCKS
  private readonly leftGain = new Ramp()
  private readonly rightGain = new Ramp()
  private readonly dry = new Ramp()
  private readonly delay = new Ramp()
  private readonly reverb = new Ramp()
  /** In the kernel's order. */
  private readonly ramps = [this.leftGain, this.rightGain, this.dry, this.delay, this.reverb]

  constructor(
    private readonly parameters: Readonly<Record<MixerWord, SmoothedParameter>>,
    readonly buses: Buses,
  ) {}

  /** It has faded to silence. */
  get isShut(): boolean {
    return this.gate === 0 && this.leftGain.isZero && this.rightGain.isZero
  }

  aim(frames: number): void {
    const { parameters, swing } = this
    const goal = this.open && parameters.stripMute.target === 0 ? GATE_BLOCKS : 0
    this.gate = frames === 0 ? goal : this.gate + Math.sign(goal - this.gate)
    const share = this.gate / GATE_BLOCKS
    const fade = share * share * (3 - 2 * share)
    const pan = parameters.pan.value
    const level = (fade * parameters.level.value) / Math.sqrt((1 + pan * pan) * (1 + swing * swing))
    this.leftGain.target = level * (1 - pan) * (1 - swing)
    this.rightGain.target = level * (1 + pan) * (1 + swing)
    this.dry.target = parameters.dry.value
    this.delay.target = parameters.delay.value
    this.reverb.target = parameters.reverb.value
    beginRamps(this.ramps, frames)
  }

  /** Adds the buses' `mid` and `side` to them, from their frame `start` on. `remaining` is the rest of the block. */
  mix(start: number, frames: number, remaining: number): void {
    const { buses, ramps } = this
    const { doubles } = buses
    for (let index = 0; index < ramps.length; index++) buses.setGain(index, ramps[index]!)
    doubles[MIXER_PEAK / 8] = this.peak
    buses.kernels.mixStrip(start, frames, remaining)
    this.peak = doubles[MIXER_PEAK / 8]!
    buses.delay.isFed ||= !this.delay.isZero
    buses.reverb.isFed ||= !this.reverb.isZero
  }
}
