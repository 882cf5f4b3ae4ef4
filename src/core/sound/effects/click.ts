import type { SmoothedParameter } from '../dsp/smoothed-parameter'
import type { StereoBuffer } from '../dsp/stereo-buffer'
import { exactSine } from '../dsp/waves'

const HERTZ = 1320
const ACCENT_HERTZ = 1760
const DECAY_SECONDS = 0.008
/** By then it has fallen by 100 dB. */
const LENGTH_SECONDS = 11.5 * DECAY_SECONDS

/** The metronome: a point that circles and shrinks, like a struck wood block. */
export class Click {
  framesLeft = 0
  private real = 0
  private imaginary = 0
  private cosine = 0
  private sine = 0

  constructor(
    private readonly level: SmoothedParameter,
    private readonly sampleRate: number,
  ) {}

  strike(accent: boolean): void {
    const cycles = (accent ? ACCENT_HERTZ : HERTZ) / this.sampleRate
    const shrink = Math.exp(-1 / (DECAY_SECONDS * this.sampleRate))
    this.cosine = shrink * exactSine(0.25 - cycles)
    this.sine = shrink * exactSine(cycles)
    if (this.framesLeft === 0) this.imaginary = 0
    this.real = this.level.target * (accent ? 1 : 0.65)
    this.framesLeft = Math.round(LENGTH_SECONDS * this.sampleRate)
  }

  /** Adds to the bus. */
  process({ left, right }: StereoBuffer, frames: number): void {
    for (let i = 0; i < frames && this.framesLeft > 0; i++, this.framesLeft--) {
      const real = this.real * this.cosine - this.imaginary * this.sine
      this.imaginary = this.real * this.sine + this.imaginary * this.cosine
      this.real = real
      left[i]! += this.imaginary
      right[i]! += this.imaginary
    }
  }
}
