import { clamp } from '../../util/numbers'
import type { Envelope } from '../dsp/envelope'
import { beginRamps, Ramp } from '../dsp/ramp'
import { createSettings, type Settings } from '../dsp/settings'
import { CYCLE, sine } from '../dsp/waves'
import type { InstrumentDesign, Source, Tone } from './source'

const RADIAN = CYCLE / (2 * Math.PI)
/** The ping stays near this frequency all along the keyboard, and so never aliases. */
const TINE_HERTZ = 4600

export function designKeys(sampleRate: number): InstrumentDesign {
  const settings = createSettings('keys', sampleRate)
  return {
    settings,
    createSource: () => new ElectricPiano(settings, sampleRate),
    tremolo: { depth: settings.tremolo, rate: settings.rate },
  }
}

/** One carrier with two modulators: the body at its own frequency, and a brief tine far above. */
class ElectricPiano implements Source {
  readonly stereo = false
  readonly level = 0.3
  pan = 0
  private phase = 0
  private increment = 0
  private tineRatio = 1
  /** Low notes are richer and ring longer. It is 1 at middle C. */
  private weight = 1
  /** The hammer's share of the body and of the tine, each falling from 1. */
  private strike = 0
  private ping = 0
  private readonly body = new Ramp()
  private readonly bark = new Ramp()
  private readonly tine = new Ramp()
  private readonly ramps = [this.body, this.bark, this.tine]

  constructor(
    private readonly settings: Settings<'keys'>,
    private readonly sampleRate: number,
  ) {}

  start(tone: Tone): void {
    this.phase = 0
    this.strike = this.ping = 1
    this.tineRatio = clamp(Math.round(TINE_HERTZ / tone.frequency), 2, 14)
    this.weight = clamp(Math.exp((60 - tone.key) / 45), 0.3, 1.8)
  }

  update(tone: Tone, envelope: Envelope): void {
    const { settings } = this
    envelope.attack = 0.0015
    envelope.decay = settings.decay.value * this.weight
    envelope.sustain = settings.sustain.value
    envelope.release = settings.release.value
    this.increment = Math.round((tone.frequency / this.sampleRate) * CYCLE)
    this.strike = this.strike < 1e-5 ? 0 : this.strike * Math.exp((-8 * tone.seconds) / envelope.decay)
    this.ping = this.ping < 1e-4 ? 0 : this.ping * Math.exp(-tone.seconds / 0.07)

    const force = 0.2 + 0.8 * tone.velocity * tone.velocity
    const colour = Math.exp(1.2 * tone.brightness + 0.7 * tone.pressure)
    const bark = 0.5 * clamp(settings.bark.value + 0.7 * tone.resonance, 0, 1)
    const depth =
      (0.2 + 4.6 * settings.brightness.value) * force * colour * this.weight * (0.55 + 0.45 * this.strike)
    // Sidebands spread by about the depth, and must stay below half the sample rate.
    const harmonics = (0.5 * this.sampleRate) / tone.frequency
    const room = Math.max(0, harmonics - 4) / (2.5 + 16 * bark)
    const body = Math.min(depth, room, 10)
    const tineRoom = clamp(harmonics / (2 * this.tineRatio) - 1, 0, 1.2)
    const tine = Math.min(1.1 * settings.tine.value * force * colour, tineRoom) * this.ping
    // Bark adds the modulator's third harmonic, as sin 3x = 3 sin x − 4 sin³ x.
    this.body.target = body * (1 + 3 * bark) * RADIAN
    this.bark.target = body * -4 * bark * RADIAN
    this.tine.target = tine * RADIAN
    beginRamps(this.ramps, tone.rampFrames)
  }

  render(mid: Float64Array, _side: Float64Array, start: number, end: number): void {
    const increment = this.increment | 0
    const tineRatio = this.tineRatio | 0
    const pinging = !this.tine.isZero
    const bodyStep = this.body.step
    const barkStep = this.bark.step
    const tineStep = this.tine.step
    let phase = this.phase | 0
    let body = this.body.value
    let bark = this.bark.value
    let tine = this.tine.value
    for (let i = start; i < end; i++) {
      phase = (phase + increment) | 0
      body += bodyStep
      bark += barkStep
      const pure = sine(phase)
      let shift = pure * (body + bark * pure * pure)
      if (pinging) shift += (tine += tineStep) * sine(Math.imul(phase, tineRatio))
      // Modulation at 1:1 cancels the fundamental at some depths, so the pure tone is mixed in.
      mid[i] = 0.55 * pure + 0.45 * sine((phase + (shift | 0)) | 0)
    }
    this.phase = phase
    this.body.value = body
    this.bark.value = bark
    this.tine.value = tine
  }
}
