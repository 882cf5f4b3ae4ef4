import { Drive, DRIVE_RAMPS } from '../dsp/drive'
import type { Envelope } from '../dsp/envelope'
import { createParameters, type SmoothedParameters } from '../dsp/smoothed-parameter'
import { TwoPole } from '../dsp/two-pole'
import { CYCLE, nextNoise, sine } from '../dsp/waves'
import { chokes, drumOfKey } from './kit'
import { Kernels, type VoiceMemory } from '../kernels/kernels'
import type { InstrumentDesign, ToneGenerator, ToneControls } from './tone-generator'

/** Square waves with no common fundamental, whose upper harmonics crowd together like a cymbal's modes. */
const METAL_HERTZ = new Float64Array([317, 433, 541, 673, 797, 953])
const FALL_40_DB = -4.6
const DROP_SECONDS = 0.07
const INAUDIBLE = 1e-4

export function designDrums(sampleRate: number): InstrumentDesign {
  const parameters = createParameters('drums', sampleRate)
  const kernels = new Kernels()
  return {
    parameters,
    createGenerator: () => new DrumVoice(parameters, kernels, sampleRate),
    finish: (frames, remaining) => kernels.runDrives(frames, remaining),
    chokes,
  }
}

class DrumVoice implements ToneGenerator {
  readonly mid: Float64Array
  readonly side = null
  level = 0
  pan = 0
  private drum = drumOfKey(36)
  private phase = 0
  private overtonePhase = 0
  private increment = 0
  private noiseState = 1
  private readonly metalPhases = new Int32Array(METAL_HERTZ.length)
  private readonly metalIncrements = new Int32Array(METAL_HERTZ.length)
  // Three levels that die away, and what each is multiplied by in a frame.
  private body = 0
  private bodyFall = 0
  private drop = 0
  private dropFall = 0
  private noise = 0
  private noiseFall = 0
  /** Between repeats the noise dies faster. */
  private repeatFall = 0
  private repeatsLeft = 0
  private untilRepeat = 0
  private readonly noiseFilter = new TwoPole()
  private readonly kitFilter = new TwoPole()
  private readonly memory: VoiceMemory
  private readonly drive: Drive

  constructor(
    private readonly parameters: SmoothedParameters<'drums'>,
    private readonly kernels: Kernels,
    private readonly sampleRate: number,
  ) {
    this.memory = kernels.newSlot()
    this.mid = this.memory.samples
    this.drive = new Drive(this.memory, 0.5, sampleRate)
  }

  start(tone: ToneControls): void {
    const drum = (this.drum = drumOfKey(tone.key))
    this.pan = drum.pan
    this.phase = this.overtonePhase = 0
    this.noiseState = tone.seed
    for (let index = 0; index < METAL_HERTZ.length; index++)
      this.metalPhases[index] = this.noiseState = nextNoise(this.noiseState)
    this.body = drum.body
    this.drop = drum.drop * this.parameters.punch.value * (1.2 + 0.8 * tone.velocity)
    this.dropFall = Math.exp(FALL_40_DB / (DROP_SECONDS * this.sampleRate))
    this.repeatFall = Math.exp(-3 / (drum.gap * this.sampleRate))
    this.repeatsLeft = drum.repeats + 1
    this.repeat()
    this.noiseFilter.reset(drum.filter)
    this.kitFilter.reset('low')
    this.memory.clearState()
  }

  update(tone: ToneControls, envelope: Envelope): void {
    const { parameters, drum, sampleRate } = this
    // A drum takes no notice of its key's release.
    envelope.release = Infinity
    envelope.finished = this.body + this.noise < INAUDIBLE
    // Numbers that dwindle for ever would become denormal, and slow.
    if (this.body < 1e-12) this.body = 0
    if (this.noise < 1e-12) this.noise = 0
    if (Math.abs(this.drop) < 1e-12) this.drop = 0
    this.bodyFall = Math.exp(FALL_40_DB / (drum.ring * parameters.decay.value * sampleRate))
    this.noiseFall = Math.exp(FALL_40_DB / (drum.hiss * parameters.decay.value * sampleRate))
    this.level = drum.family ? 0.75 * parameters[drum.family].value : 0.75

    const pitch =
      Math.exp((Math.min(24, Math.max(-36, parameters.tune.value + tone.bend)) / 12) * Math.LN2) / sampleRate
    this.increment = Math.min(drum.hertz * pitch, 0.45 / drum.ratio) * CYCLE
    for (let index = 0; index < METAL_HERTZ.length; index++)
      this.metalIncrements[index] = METAL_HERTZ[index]! * pitch * CYCLE
    this.noiseFilter.cutoff = drum.colour * pitch * (0.8 + 0.2 * tone.velocity)
    this.aimFilters(tone)
  }

  private aimFilters(tone: ToneControls): void {
    const { parameters, noiseFilter, kitFilter, drive } = this
    const brighter = Math.max(0, tone.brightness) + tone.pressure
    noiseFilter.cutoff *= 1 + 0.4 * brighter
    noiseFilter.resonance = Math.min(1, Math.max(0, this.drum.resonance + 0.4 * tone.resonance))
    noiseFilter.aim(tone.rampFrames)
    const octaves = 5 * Math.min(0, tone.brightness) + 2 * brighter
    kitFilter.cutoff = Math.max(40, parameters.cutoff.value * Math.exp(octaves * Math.LN2)) / this.sampleRate
    kitFilter.resonance = 0.7 * Math.max(0, tone.resonance)
    kitFilter.aim(tone.rampFrames)
    drive.gain = parameters.drive.value * (3 + 7 * parameters.drive.value)
    drive.aim()
    this.memory.beginRamps(tone.rampFrames, DRIVE_RAMPS)
  }

  render(frames: number): void {
    const { mid } = this
    this.writeNoise(mid, frames)
    this.noiseFilter.process(mid, frames)
    this.shapeNoise(mid, frames)
    if (this.body > 0) this.addBody(mid, frames)
    this.kernels.queue(this.memory)
  }

  afterKernels(frames: number): void {
    this.kitFilter.process(this.mid, frames)
  }

  private writeNoise(samples: Float64Array, frames: number): void {
    const { metal } = this.drum
    // White noise is spread thinner at a higher sample rate.
    const white = ((1 - metal) * Math.sqrt(this.sampleRate / 48000)) / 2 ** 31
    let state = this.noiseState | 0
    for (let i = 0; i < frames; i++) samples[i] = white * (state = nextNoise(state))
    this.noiseState = state
    if (metal === 0) return
    for (let index = 0; index < METAL_HERTZ.length; index++) {
      const increment = this.metalIncrements[index]!
      let phase = this.metalPhases[index]!
      for (let i = 0; i < frames; i++) {
        phase = (phase + increment) | 0
        samples[i]! += 0.45 * metal * ((phase >> 31) | 1)
      }
      this.metalPhases[index] = phase
    }
  }

  private shapeNoise(samples: Float64Array, frames: number): void {
    for (let i = 0; i < frames; i++) {
      if (this.repeatsLeft === 0) this.noise *= this.noiseFall
      else if (--this.untilRepeat > 0) this.noise *= this.repeatFall
      else this.repeat()
      samples[i]! *= this.noise
    }
  }

  private repeat(): void {
    this.repeatsLeft--
    this.untilRepeat = Math.round(this.drum.gap * this.sampleRate)
    this.noise = this.drum.noise
  }

  private addBody(samples: Float64Array, frames: number): void {
    const { drum, increment, bodyFall, dropFall } = this
    const { ratio, overtone } = drum
    let { body, drop } = this
    let phase = this.phase | 0
    let overtonePhase = this.overtonePhase | 0
    for (let i = 0; i < frames; i++) {
      const step = increment * (1 + (drop *= dropFall))
      phase = (phase + step) | 0
      overtonePhase = (overtonePhase + step * ratio) | 0
      samples[i]! += (sine(phase) + overtone * sine(overtonePhase)) * (body *= bodyFall)
    }
    this.body = body
    this.drop = drop
    this.phase = phase
    this.overtonePhase = overtonePhase
  }
}
