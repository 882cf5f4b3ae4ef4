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
    const { buses, delay, reverb } = this
    this.place(start, frames, !delay.isZero || !reverb.isZero)
    send(delay, buses.delay, start, frames)
    send(reverb, buses.reverb, start, frames)
  }

  /** Adds to the dry bus and, if it `sends`, fills `LEFT` and `RIGHT`. */
  private place(start: number, frames: number, sends: boolean): void {
    const { left: dryLeft, right: dryRight } = this.buses.dry
    const leftStep = this.leftGain.step
    const rightStep = this.rightGain.step
    const dryStep = this.dry.step
    let leftGain = this.leftGain.value
    let rightGain = this.rightGain.value
    let dry = this.dry.value
    let { peak } = this
    for (let i = 0; i < frames; i++) {
      const left = (MID[i]! - SIDE[i]!) * (leftGain += leftStep)
      const right = (MID[i]! + SIDE[i]!) * (rightGain += rightStep)
      dry += dryStep
      dryLeft[start + i]! += dry * left
      dryRight[start + i]! += dry * right
      if (Math.abs(left) > peak) peak = Math.abs(left)
      if (Math.abs(right) > peak) peak = Math.abs(right)
      if (!sends) continue
      LEFT[i] = left
      RIGHT[i] = right
    }
    this.leftGain.value = leftGain
    this.rightGain.value = rightGain
    this.dry.value = dry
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
