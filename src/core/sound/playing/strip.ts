import type { MixerWord } from '../../model/sound/parameter-spec'
import { beginRamps, Ramp } from '../dsp/ramp'
import type { SmoothedParameter } from '../dsp/smoothed-parameter'
import type { StereoBuffer } from '../dsp/stereo-buffer'
import { BLOCK } from '../kernels/layout'

export interface Buses {
  readonly dry: StereoBuffer
  readonly delay: StereoBuffer
  readonly reverb: StereoBuffer
}

// Strips work one after another, so they can share these.
/** What `Strip.mix` takes. Left is mid − side, and right is mid + side. */
export const MID = new Float64Array(BLOCK)
export const SIDE = new Float64Array(BLOCK)
const LEFT = new Float64Array(BLOCK)
const RIGHT = new Float64Array(BLOCK)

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
  private readonly ramps = [this.leftGain, this.rightGain, this.dry, this.delay, this.reverb]

  constructor(
    private readonly settings: Readonly<Record<MixerWord, SmoothedParameter>>,
    private readonly buses: Buses,
  ) {}

  /** It has faded to silence. */
  get isShut(): boolean {
    return this.gate === 0 && this.leftGain.isZero && this.rightGain.isZero
  }

  aim(frames: number): void {
    const { settings, swing } = this
    const goal = this.open && settings.mute.target === 0 ? GATE_BLOCKS : 0
    this.gate = frames === 0 ? goal : this.gate + Math.sign(goal - this.gate)
    const share = this.gate / GATE_BLOCKS
    const fade = share * share * (3 - 2 * share)
    const pan = settings.pan.value
    const level = (fade * settings.level.value) / Math.sqrt((1 + pan * pan) * (1 + swing * swing))
    this.leftGain.target = level * (1 - pan) * (1 - swing)
    this.rightGain.target = level * (1 + pan) * (1 + swing)
    this.dry.target = settings.dry.value
    this.delay.target = settings.delay.value
    this.reverb.target = settings.reverb.value
    beginRamps(this.ramps, frames)
  }

  /** Adds `MID` and `SIDE` to the buses, from their frame `start` on. */
  mix(start: number, frames: number): void {
    this.place(frames)
    send(this.dry, this.buses.dry, start, frames)
    send(this.delay, this.buses.delay, start, frames)
    send(this.reverb, this.buses.reverb, start, frames)
  }

  private place(frames: number): void {
    let leftGain = this.leftGain.value
    let rightGain = this.rightGain.value
    let { peak } = this
    for (let i = 0; i < frames; i++) {
      const left = (LEFT[i] = (MID[i]! - SIDE[i]!) * (leftGain += this.leftGain.step))
      const right = (RIGHT[i] = (MID[i]! + SIDE[i]!) * (rightGain += this.rightGain.step))
      if (Math.abs(left) > peak) peak = Math.abs(left)
      if (Math.abs(right) > peak) peak = Math.abs(right)
    }
    this.leftGain.value = leftGain
    this.rightGain.value = rightGain
    this.peak = peak
  }
}

function send(amount: Ramp, { left, right }: StereoBuffer, start: number, frames: number): void {
  if (amount.isZero) return
  const { step } = amount
  let gain = amount.value
  for (let i = 0; i < frames; i++) {
    gain += step
    left[start + i]! += gain * LEFT[i]!
    right[start + i]! += gain * RIGHT[i]!
  }
  amount.value = gain
}
