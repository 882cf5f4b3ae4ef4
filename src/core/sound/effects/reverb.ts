import { DENORMAL_GUARD } from '../dsp/delay-line'
import { Ramp } from '../dsp/ramp'
import type { SmoothedParameters } from '../dsp/smoothed-parameter'
import { BUFFER_FRAMES } from '../dsp/stereo-buffer'
import { Effect } from './effect'

// In milliseconds, with no simple ratio between any two, so that their echoes seldom coincide.
const LINES = [29.7, 41.9, 53.3, 67.9, 79.1, 97.3, 113.9, 139.7]
/** Which row of the matrix feeds each line. */
const ROWS = [5, 2, 7, 4, 1, 6, 3, 0]
const LEFT_DIFFUSERS = [3.1, 7.3, 11.9, 19.3]
const RIGHT_DIFFUSERS = [3.7, 6.1, 13.1, 17.9]
const DIFFUSION = 0.65
/** Deep bass in a reverb is only rumble. */
const LOW_CUT_HERTZ = 70
const OUTPUT_LEVEL = 1.4

/** Smears a click into many without colouring it. */
class Diffuser {
  private readonly samples: Float64Array
  private position = 0

  constructor(frames: number) {
    this.samples = new Float64Array(frames)
  }

  clear(): void {
    this.samples.fill(0)
  }

  process(signal: Float64Array, start: number, end: number): void {
    const { samples } = this
    let { position } = this
    for (let i = start; i < end; i++) {
      const delayed = samples[position]!
      const fed = signal[i]! + DIFFUSION * delayed + DENORMAL_GUARD
      samples[position] = fed
      signal[i] = delayed - DIFFUSION * fed
      if (++position === samples.length) position = 0
    }
    this.position = position
  }
}

/** One path through the room. It is longer than a block, so a whole block can be read before any is written. */
class FeedbackLine {
  /** What comes out of it, and then what goes back in. */
  readonly signal = new Float64Array(BUFFER_FRAMES)
  readonly samples: Float64Array
  readonly gain = new Ramp()
  highCut = 1
  private position = 0
  private damped = 0

  constructor(frames: number) {
    this.samples = new Float64Array(frames)
  }

  clear(): void {
    this.samples.fill(0)
    this.damped = 0
  }

  read(start: number, end: number): void {
    const { samples, signal, highCut } = this
    const kept = 1 - highCut
    const { step } = this.gain
    let { position, damped } = this
    let gain = this.gain.value
    for (let i = start; i < end; i++) {
      damped = kept * damped + highCut * samples[position]!
      signal[i] = damped * (gain += step)
      if (++position === samples.length) position = 0
    }
    this.damped = damped
    this.gain.value = gain
  }

  write(signal: Float64Array, start: number, end: number): void {
    const { samples } = this
    let { position } = this
    for (let i = start; i < end; i++) {
      samples[position] = signal[i]! + DENORMAL_GUARD
      if (++position === samples.length) position = 0
    }
    this.position = position
  }
}

/** A feedback network of eight lines, each of which feeds all the others through a Hadamard matrix. */
export class Reverb extends Effect {
  private readonly lines: readonly FeedbackLine[]
  private readonly leftDiffusers: readonly Diffuser[]
  private readonly rightDiffusers: readonly Diffuser[]
  private readonly width = new Ramp()
  private leftRumble = 0
  private rightRumble = 0

  constructor(
    private readonly controls: SmoothedParameters<'reverb'>,
    sampleRate: number,
  ) {
    super(controls, sampleRate)
    const frames = (milliseconds: number): number => Math.round((milliseconds * sampleRate) / 1000) | 1
    this.lines = LINES.map((time) => new FeedbackLine(frames(time)))
    this.leftDiffusers = LEFT_DIFFUSERS.map((time) => new Diffuser(frames(time)))
    this.rightDiffusers = RIGHT_DIFFUSERS.map((time) => new Diffuser(frames(time)))
    this.memory = frames(Math.max(...LINES))
  }

  protected clear(): void {
    this.leftRumble = this.rightRumble = 0
    for (const line of this.lines) line.clear()
    for (const diffuser of this.leftDiffusers) diffuser.clear()
    for (const diffuser of this.rightDiffusers) diffuser.clear()
  }

  protected aim(frames: number): void {
    const { controls, lines, sampleRate } = this
    const fallPerFrame = (-3 * Math.LN10) / (controls.decay.value * sampleRate)
    const highCut = 1 - Math.exp((-2 * Math.PI * controls.tone.value) / sampleRate)
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index]!
      // Dividing by √8 makes the matrix lossless.
      line.gain.target = Math.exp(fallPerFrame * line.samples.length) / Math.sqrt(8)
      line.gain.begin(frames)
      line.highCut = highCut
    }
    this.width.target = controls.width.value
    this.width.begin(frames)
  }

  protected filter(start: number, end: number): void {
    const { lines, bus } = this
    this.cutRumble(start, end)
    for (let index = 0; index < this.leftDiffusers.length; index++) {
      this.leftDiffusers[index]!.process(bus.left, start, end)
      this.rightDiffusers[index]!.process(bus.right, start, end)
    }
    for (let index = 0; index < lines.length; index++) lines[index]!.read(start, end)
    this.mixFour(0, start, end)
    this.mixFour(4, start, end)
    this.mixHalves(start, end)
    this.output(start, end)
    // The matrix is symmetric. Crossing its rows keeps a path and its reverse from adding up on one side.
    for (let index = 0; index < lines.length; index++)
      lines[index]!.write(lines[ROWS[index]!]!.signal, start, end)
  }

  private cutRumble(start: number, end: number): void {
    const { left, right } = this.bus
    const rate = (2 * Math.PI * LOW_CUT_HERTZ) / this.sampleRate
    let { leftRumble, rightRumble } = this
    for (let i = start; i < end; i++) {
      leftRumble += (left[i]! += DENORMAL_GUARD - leftRumble) * rate
      rightRumble += (right[i]! += DENORMAL_GUARD - rightRumble) * rate
    }
    this.leftRumble = leftRumble
    this.rightRumble = rightRumble
  }

  private mixFour(first: number, start: number, end: number): void {
    const a = this.lines[first]!.signal
    const b = this.lines[first + 1]!.signal
    const c = this.lines[first + 2]!.signal
    const d = this.lines[first + 3]!.signal
    for (let i = start; i < end; i++) {
      const sumAb = a[i]! + b[i]!
      const differenceAb = a[i]! - b[i]!
      const sumCd = c[i]! + d[i]!
      const differenceCd = c[i]! - d[i]!
      a[i] = sumAb + sumCd
      b[i] = differenceAb + differenceCd
      c[i] = sumAb - sumCd
      d[i] = differenceAb - differenceCd
    }
  }

  /** The matrix's last step, with the input added on the way. */
  private mixHalves(start: number, end: number): void {
    for (let index = 0; index < 4; index++) {
      const short = this.lines[index]!.signal
      const long = this.lines[index + 4]!.signal
      const input = index % 2 ? this.bus.right : this.bus.left
      const share = index < 2 ? 0.5 : -0.5
      for (let i = start; i < end; i++) {
        const fed = short[i]! + share * input[i]!
        short[i] = fed + long[i]!
        long[i] = fed - long[i]!
      }
    }
  }

  /** Two rows of the matrix are unrelated, so they make a wide pair. Each is heard without the input just added. */
  private output(start: number, end: number): void {
    const { left, right } = this.bus
    const leftRow = this.lines[2]!.signal
    const rightRow = this.lines[5]!.signal
    const { step } = this.width
    let width = this.width.value
    for (let i = start; i < end; i++) {
      const wetLeft = leftRow[i]! + 0.5 * left[i]!
      const wetRight = rightRow[i]! - 0.5 * right[i]!
      const mid = OUTPUT_LEVEL * 0.5 * (wetRight + wetLeft)
      const side = OUTPUT_LEVEL * 0.5 * (wetRight - wetLeft) * (width += step)
      left[i] = mid - side
      right[i] = mid + side
    }
    this.width.value = width
  }
}
