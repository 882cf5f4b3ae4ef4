import { Drive } from '../dsp/drive'
import type { Envelope } from '../dsp/envelope'
import { Ladder } from '../dsp/ladder'
import { createParameters, type SmoothedParameters } from '../dsp/smoothed-parameter'
import { CYCLE, sawIndex } from '../dsp/waves'
import type { VoiceMemory } from '../kernels/kernels'
import { BLEND, GAIN, PAN, SHAPE, SUB, WIDTH } from '../kernels/layout'
import { BassKernel } from './bass-kernel'
import type { InstrumentDesign, ToneGenerator, ToneControls } from './tone-generator'

/** An oversampled saw is cut off at 0.43 of the sample rate, where the drive's filters end. Its fundamental stays. */
const TOP_INCREMENT = 0.49 * CYCLE

/** What the plain drive may fold back: −70 dB, for a wave as high as a strong resonance makes it. */
const LOG_OF_MOST_ALIASING = -8
const HIGHEST_WAVE = 2.5

export function designBass(sampleRate: number): InstrumentDesign {
  const parameters = createParameters('bass', sampleRate)
  const kernel = new BassKernel()
  return {
    parameters,
    createGenerator: () => new Bass(parameters, kernel, sampleRate),
    takeMix: (mid, side, frames, remaining) => kernel.takeMix(mid, side, frames, remaining),
    legato: { mono: parameters.mode, glide: parameters.glide },
  }
}

class Bass implements ToneGenerator {
  readonly mid = null
  readonly side = null
  readonly level = 0.42
  readonly pan = 0
  /** The filter's envelope, falling from 1. */
  private sweep = 0
  /** Oversampling doubles a voice's cost, so it begins when the note first needs it. */
  private oversampled = false
  private readonly memory: VoiceMemory
  private readonly ladder: Ladder
  private readonly drive: Drive

  constructor(
    private readonly parameters: SmoothedParameters<'bass'>,
    private readonly kernel: BassKernel,
    private readonly sampleRate: number,
  ) {
    this.memory = kernel.newSlot()
    this.ladder = new Ladder(this.memory)
    this.drive = new Drive(this.memory, 0.6, sampleRate)
  }

  start(): void {
    this.sweep = 1
    this.oversampled = false
    this.ladder.reset()
  }

  update(tone: ToneControls, envelope: Envelope): void {
    const { parameters, ladder } = this
    envelope.attack = parameters.attack.value
    envelope.release = parameters.release.value
    const { targets } = this.memory
    targets[SHAPE] = parameters.shape.value
    targets[WIDTH] = parameters.width.value
    targets[SUB] = parameters.sub.value

    this.sweep = this.sweep < 1e-5 ? 0 : this.sweep * Math.exp((-3 * tone.seconds) / parameters.decay.value)
    const opening = (parameters.envelope.value / 12) * this.sweep * (0.3 + 0.7 * tone.velocity)
    const octaves = opening + 3 * tone.brightness + 2 * tone.pressure
    ladder.cutoff = Math.max(15, parameters.cutoff.value * Math.exp(octaves * Math.LN2)) / this.sampleRate
    ladder.resonance = Math.min(1, Math.max(0, parameters.resonance.value + 0.7 * tone.resonance))
    // Saturation aliases most on a high note through an open filter, so there it eases off.
    const risk = (tone.frequency / 500) * (Math.min(ladder.cutoff, 0.42) * 3)
    const drive = parameters.drive.value
    this.drive.gain = (drive * (0.6 + 9 * drive)) / Math.sqrt(1 + risk * risk)
    this.drive.aim()
    ladder.aim()
    this.memory.beginRamps(tone.rampFrames, SUB + 1)
    if (!this.oversampled && this.wouldAlias(tone)) {
      this.oversampled = true
      if (tone.rampFrames === 0) this.memory.state[BLEND] = 1
    }
    const increment = Math.round((tone.frequency / this.sampleRate) * (CYCLE / 2)) | 0
    const raised = this.oversampled ? Math.min(TOP_INCREMENT, 2.3 * increment) : 0
    this.kernel.tune(this.memory, increment, sawIndex(Math.max(2 * increment, raised | 0)))
  }

  /** The drive's harmonics fall by a fixed ratio. This finds the first that folds back, for the highest strong partial. */
  private wouldAlias(tone: ToneControls): boolean {
    const swing = HIGHEST_WAVE * this.drive.gain
    if (swing === 0) return false
    const harmonic = 0.5 / Math.max(this.ladder.cutoff, tone.frequency / this.sampleRate)
    const ratio = swing / (1 + Math.sqrt(1 + swing * swing))
    return harmonic < 5 || (harmonic - 1) * Math.log(ratio) - Math.log(harmonic) > LOG_OF_MOST_ALIASING
  }

  render(_frames: number, _remaining: number, tone: ToneControls): void {
    const { memory } = this
    memory.follow(GAIN, tone.gain)
    memory.follow(PAN, tone.pan)
    if (this.oversampled) this.kernel.queue(memory)
    else this.kernel.queuePlain(memory)
  }
}
