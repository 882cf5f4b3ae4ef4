import type { Envelope } from '../dsp/envelope'
import { Ramp } from '../dsp/ramp'
import { createParameters, type SmoothedParameters } from '../dsp/smoothed-parameter'
import { TwoPole } from '../dsp/two-pole'
import { CYCLE, nextNoise, prepareSaws, saw, sawIndex, SAWS, SlowWave } from '../dsp/waves'
import { BLOCK } from '../kernels/layout'
import type { InstrumentDesign, ToneGenerator, ToneControls } from './tone-generator'

// Five saws. Their offsets are uneven, so that the beating never falls into a pattern, and average to the note.
const DETUNE = new Float64Array([0, -1, 0.94, -0.37, 0.43])
const PAN = new Float64Array([0, -1, 1, 0.7, -0.7])
const LEVEL = new Float64Array([1, 0.6, 0.6, 0.6, 0.6])

export function designPad(sampleRate: number): InstrumentDesign {
  const parameters = createParameters('pad', sampleRate)
  return { parameters, createGenerator: () => new Pad(parameters, sampleRate) }
}

class Pad implements ToneGenerator {
  readonly mid = new Float64Array(BLOCK)
  readonly side = new Float64Array(BLOCK)
  level = 0
  readonly pan = 0
  private readonly phases = new Int32Array(DETUNE.length)
  private readonly increments = new Int32Array(DETUNE.length)
  /** Moves the filter's cutoff slowly up and down. */
  private readonly drift: SlowWave
  private readonly width = new Ramp()
  private readonly midFilter = new TwoPole()
  private readonly sideFilter = new TwoPole()

  constructor(
    private readonly parameters: SmoothedParameters<'pad'>,
    private readonly sampleRate: number,
  ) {
    prepareSaws()
    this.drift = new SlowWave(sampleRate)
  }

  start(tone: ToneControls): void {
    let noise = tone.seed | 0
    // Scattered over half a cycle only: any wider, and the fundamentals of a note with no detune could cancel.
    for (let index = 0; index < DETUNE.length; index++) this.phases[index] = (noise = nextNoise(noise)) >> 1
    this.drift.phase = (noise & 0xff) / 0x100
    this.drift.hertz = 0.11 + ((noise >> 8) & 0xff) / 2000
    this.midFilter.reset('low')
    this.sideFilter.reset('low')
  }

  update(tone: ToneControls, envelope: Envelope): void {
    const { parameters, midFilter, sideFilter } = this
    envelope.attack = parameters.attack.value
    envelope.release = parameters.release.value
    const increment = (tone.frequency / this.sampleRate) * CYCLE
    const detune = (parameters.detune.value / 1200) * Math.LN2
    for (let index = 0; index < DETUNE.length; index++)
      this.increments[index] = Math.round(increment * (1 + DETUNE[index]! * detune))
    this.width.target = parameters.width.value
    this.width.begin(tone.rampFrames)

    this.drift.advance(tone.rampFrames)
    const motion = 1.5 * parameters.motion.value * this.drift.value
    const octaves = motion + 3 * tone.brightness + 2 * tone.pressure + (tone.velocity - 0.8)
    const cutoff = Math.max(20, parameters.cutoff.value * Math.exp(octaves * Math.LN2))
    const resonance = Math.min(1, Math.max(0, parameters.resonance.value + 0.7 * tone.resonance))
    midFilter.cutoff = sideFilter.cutoff = cutoff / this.sampleRate
    midFilter.resonance = sideFilter.resonance = resonance
    midFilter.aim(tone.rampFrames)
    sideFilter.aim(tone.rampFrames)
    this.level = (0.11 * (1 + 0.6 * tone.pressure)) / (1 + resonance)
  }

  render(frames: number): void {
    const { mid, side } = this
    for (let i = 0; i < frames; i++) mid[i] = side[i] = 0
    for (let index = 0; index < DETUNE.length; index++) {
      const increment = this.increments[index]!
      const table = SAWS[sawIndex(increment)]!
      const level = LEVEL[index]!
      const sideLevel = level * PAN[index]!
      let phase = this.phases[index]!
      for (let i = 0; i < frames; i++) {
        phase = (phase + increment) | 0
        const sample = saw(table, phase)
        mid[i]! += level * sample
        side[i]! += sideLevel * sample
      }
      this.phases[index] = phase
    }
    this.midFilter.process(mid, frames)
    this.sideFilter.process(side, frames)
    const { width } = this
    for (let i = 0; i < frames; i++) side[i]! *= width.value += width.step
  }
}
