import { Drive } from '../dsp/drive'
import type { Envelope } from '../dsp/envelope'
import { Ladder } from '../dsp/ladder'
import { beginRamps, Ramp } from '../dsp/ramp'
import { createParameters, type SmoothedParameters } from '../dsp/smoothed-parameter'
import { CYCLE, saw, sawTable, sine } from '../dsp/waves'
import { Kernels, type VoiceMemory } from '../kernels/kernels'
import { BLEND } from '../kernels/layout'
import type { InstrumentDesign, ToneGenerator, ToneControls } from './tone-generator'

/** An oversampled saw is cut off at 0.43 of the sample rate, where the drive's filters end. Its fundamental stays. */
const TOP_INCREMENT = 0.49 * CYCLE

/** What the plain drive may fold back: −70 dB, for a wave as high as a strong resonance makes it. */
const LOG_OF_MOST_ALIASING = -8
const HIGHEST_WAVE = 2.5

export function designBass(sampleRate: number): InstrumentDesign {
  const settings = createParameters('bass', sampleRate)
  const kernels = new Kernels()
  return {
    settings,
    createGenerator: () => new Bass(settings, kernels, sampleRate),
    finish: (frames, remaining) => kernels.runLadders(frames, remaining),
    legato: { mono: settings.mode, glide: settings.glide },
  }
}

class Bass implements ToneGenerator {
  readonly mid: Float64Array
  readonly side = null
  readonly level = 0.42
  readonly pan = 0
  /** The sub-oscillator's phase. The saw runs at twice this, so the two never drift apart. */
  private phase = 0
  private increment = 0
  /** The filter's envelope, falling from 1. */
  private sweep = 0
  /** Oversampling doubles a voice's cost, so it begins when the note first needs it. */
  private oversampled = false
  private readonly shape = new Ramp()
  private readonly width = new Ramp()
  private readonly sub = new Ramp()
  private readonly ramps = [this.shape, this.width, this.sub]
  private readonly memory: VoiceMemory
  private readonly ladder: Ladder
  private readonly drive: Drive

  constructor(
    private readonly settings: SmoothedParameters<'bass'>,
    private readonly kernels: Kernels,
    private readonly sampleRate: number,
  ) {
    this.memory = kernels.newSlot()
    this.mid = this.memory.samples
    this.ladder = new Ladder(this.memory)
    this.drive = new Drive(this.memory, 0.6, sampleRate)
  }

  start(): void {
    this.phase = 0
    this.sweep = 1
    this.oversampled = false
    this.ladder.reset()
  }

  update(tone: ToneControls, envelope: Envelope): void {
    const { settings, ladder } = this
    envelope.attack = settings.attack.value
    envelope.release = settings.release.value
    this.increment = Math.round((tone.frequency / this.sampleRate) * (CYCLE / 2))
    this.shape.target = settings.shape.value
    this.width.target = settings.width.value * CYCLE
    this.sub.target = settings.sub.value
    beginRamps(this.ramps, tone.rampFrames)

    this.sweep = this.sweep < 1e-5 ? 0 : this.sweep * Math.exp((-3 * tone.seconds) / settings.decay.value)
    const opening = (settings.envelope.value / 12) * this.sweep * (0.3 + 0.7 * tone.velocity)
    const octaves = opening + 3 * tone.brightness + 2 * tone.pressure
    ladder.cutoff = Math.max(15, settings.cutoff.value * Math.exp(octaves * Math.LN2)) / this.sampleRate
    ladder.resonance = Math.min(1, Math.max(0, settings.resonance.value + 0.7 * tone.resonance))
    // Saturation aliases most on a high note through an open filter, so there it eases off.
    const risk = (tone.frequency / 500) * (Math.min(ladder.cutoff, 0.42) * 3)
    const drive = settings.drive.value
    this.drive.gain = (drive * (0.6 + 9 * drive)) / Math.sqrt(1 + risk * risk)
    this.drive.aim()
    ladder.aim()
    this.memory.beginRamps(tone.rampFrames)
    if (this.oversampled || !this.wouldAlias(tone)) return
    this.oversampled = true
    if (tone.rampFrames === 0) this.memory.state[BLEND] = 1
  }

  /** The drive's harmonics fall by a fixed ratio. This finds the first that folds back, for the highest strong partial. */
  private wouldAlias(tone: ToneControls): boolean {
    const swing = HIGHEST_WAVE * this.drive.gain
    if (swing === 0) return false
    const harmonic = 0.5 / Math.max(this.ladder.cutoff, tone.frequency / this.sampleRate)
    const ratio = swing / (1 + Math.sqrt(1 + swing * swing))
    return harmonic < 5 || (harmonic - 1) * Math.log(ratio) - Math.log(harmonic) > LOG_OF_MOST_ALIASING
  }

  render(frames: number): void {
    const { mid } = this
    const increment = this.increment | 0
    const raised = this.oversampled ? Math.min(TOP_INCREMENT, 2.3 * increment) : 0
    const table = sawTable(Math.max(2 * increment, raised | 0))
    let phase = this.phase | 0
    for (let i = 0; i < frames; i++) {
      phase = (phase + increment) | 0
      mid[i] = saw(table, phase << 1)
    }
    if (!this.shape.isZero || !this.sub.isZero) this.addPulseAndSub(mid, table, frames)
    this.phase = phase
    if (this.oversampled) this.kernels.queue(this.memory)
    else this.kernels.queuePlain(this.memory)
  }

  /** A saw less a later copy of itself is a pulse. */
  private addPulseAndSub(mid: Float64Array, table: Float64Array, frames: number): void {
    const increment = this.increment | 0
    let phase = this.phase | 0
    let shape = this.shape.value
    let width = this.width.value
    let sub = this.sub.value
    for (let i = 0; i < frames; i++) {
      phase = (phase + increment) | 0
      shape += this.shape.step
      width += this.width.step
      sub += this.sub.step
      mid[i]! += sub * sine(phase) - shape * saw(table, ((phase << 1) - (width | 0)) | 0)
    }
    this.shape.value = shape
    this.width.value = width
    this.sub.value = sub
  }
}
