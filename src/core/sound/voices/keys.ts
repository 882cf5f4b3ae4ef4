import type { Envelope } from '../dsp/envelope'
import { Exponential } from '../dsp/exponential'
import { createParameters, type SmoothedParameters } from '../dsp/smoothed-parameter'
import { CYCLE } from '../dsp/waves'
import type { VoiceMemory } from '../kernels/kernels'
import { BARK, BODY, GAIN, PAN, TINE } from '../kernels/layout'
import { PianoKernel } from '../kernels/piano-kernel'
import type { InstrumentDesign, ToneGenerator, ToneControls } from './tone-generator'

const RADIAN = 1 / (2 * Math.PI)
/** The ping stays near this frequency all along the keyboard, and so never aliases. */
const TINE_HERTZ = 4600

export function designKeys(sampleRate: number): InstrumentDesign {
  const parameters = createParameters('keys', sampleRate)
  const kernel = new PianoKernel()
  return {
    parameters,
    createGenerator: () => new ElectricPiano(parameters, kernel, sampleRate),
    takeMix: (mid, side, frames, remaining) => kernel.takeMix(mid, side, frames, remaining),
    tremolo: { depth: parameters.tremolo, rate: parameters.rate },
  }
}

/** One carrier with two modulators: the body at its own frequency, and a brief tine far above. */
class ElectricPiano implements ToneGenerator {
  readonly mid = null
  readonly side = null
  readonly level = 0.3
  readonly pan = 0
  private rendered = false
  private phase = 0
  /** The next three follow from it. */
  private frequency = 0
  private increment = 0
  private bodyRoom = 0
  private tineRoom = 0
  private tineRatio = 1
  /** Low notes are richer and ring longer. It is 1 at middle C. */
  private weight = 1
  /** The hammer's share of the body and of the tine, each falling from 1. */
  private strike = 0
  private ping = 0
  private readonly strikeKept = new Exponential()
  private readonly colour = new Exponential()
  private readonly memory: VoiceMemory

  constructor(
    private readonly parameters: SmoothedParameters<'keys'>,
    private readonly kernel: PianoKernel,
    private readonly sampleRate: number,
  ) {
    this.memory = kernel.newSlot()
  }

  start(): void {
    this.phase = this.frequency = 0
    this.strike = this.ping = 1
  }

  update(tone: ToneControls, envelope: Envelope): void {
    const { parameters, strikeKept, colour } = this
    // Not in `start`, which runs too seldom for V8 to stop boxing its numbers.
    if (this.frequency === 0) {
      this.tineRatio = Math.min(14, Math.max(2, Math.round(TINE_HERTZ / tone.frequency)))
      this.weight = Math.min(1.8, Math.max(0.3, Math.exp((60 - tone.key) / 45)))
    }
    envelope.attack = 0.0015
    envelope.decay = parameters.decay.value * this.weight
    envelope.sustain = parameters.sustain.value
    envelope.release = parameters.release.value
    if (tone.frequency !== this.frequency) {
      // Sidebands spread by about the depth, and must stay below half the sample rate.
      const harmonics = (0.5 * this.sampleRate) / tone.frequency
      this.frequency = tone.frequency
      this.increment = Math.round((tone.frequency / this.sampleRate) * CYCLE)
      this.bodyRoom = Math.max(0, harmonics - 4)
      this.tineRoom = Math.min(1.2, Math.max(0, harmonics / (2 * this.tineRatio) - 1))
    }
    strikeKept.power = (-8 * tone.seconds) / envelope.decay
    strikeKept.update()
    this.strike = this.strike < 1e-5 ? 0 : this.strike * strikeKept.value
    this.ping = this.ping < 1e-4 ? 0 : this.ping * Math.exp(-tone.seconds / 0.07)

    const force = 0.2 + 0.8 * tone.velocity * tone.velocity
    colour.power = 1.2 * tone.brightness + 0.7 * tone.pressure
    colour.update()
    const depth =
      (0.2 + 4.6 * parameters.brightness.value) *
      force *
      colour.value *
      this.weight *
      (0.55 + 0.45 * this.strike)
    // Beyond a depth of 3 the fundamental returns and the tone would stop brightening, so bark takes over.
    const edge = parameters.bark.value + 0.7 * tone.resonance + 0.15 * Math.max(0, depth - 3)
    const bark = 0.5 * Math.min(1, Math.max(0, edge))
    const body = Math.min(depth, this.bodyRoom / (2.5 + 16 * bark), 10)
    const tine =
      this.ping && Math.min(1.1 * parameters.tine.value * force * colour.value, this.tineRoom) * this.ping
    // Bark adds the modulator's third harmonic, as sin 3x = 3 sin x − 4 sin³ x.
    const { targets } = this.memory
    targets[BODY] = body * (1 + 3 * bark) * RADIAN
    targets[BARK] = body * -4 * bark * RADIAN
    targets[TINE] = tine * RADIAN
    this.memory.beginRamps(tone.rampFrames, TINE + 1)
    this.rendered = false
  }

  /** Renders all that remains of the block at once. */
  render(_frames: number, remaining: number, tone: ToneControls): void {
    if (this.rendered) return
    const { memory, phase, increment } = this
    memory.follow(GAIN, tone.gain)
    memory.follow(PAN, tone.pan)
    this.kernel.render(memory.address, remaining, phase, increment, this.tineRatio)
    this.phase = (phase + Math.imul(increment, remaining)) | 0
    this.rendered = true
  }
}
