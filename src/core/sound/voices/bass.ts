import { clamp } from '../../util/numbers'
import type { Envelope } from '../dsp/envelope'
import { Ladder } from '../dsp/ladder'
import { beginRamps, Ramp } from '../dsp/ramp'
import { Saturator } from '../dsp/saturator'
import { createSettings, type Settings } from '../dsp/settings'
import { CYCLE, saw, sawTable, sine } from '../dsp/waves'
import type { InstrumentDesign, Source, Tone } from './source'

export function designBass(sampleRate: number): InstrumentDesign {
  const settings = createSettings('bass', sampleRate)
  return {
    settings,
    createSource: () => new Bass(settings, sampleRate),
    legato: { mono: settings.mode, glide: settings.glide },
  }
}

class Bass implements Source {
  readonly stereo = false
  readonly level = 0.42
  pan = 0
  /** Of the sub-oscillator. The saw runs at twice this, so the two never drift apart. */
  private phase = 0
  private increment = 0
  /** The filter's envelope, falling from 1. */
  private sweep = 0
  private readonly shape = new Ramp()
  private readonly width = new Ramp()
  private readonly sub = new Ramp()
  private readonly ramps = [this.shape, this.width, this.sub]
  private readonly ladder = new Ladder()
  private readonly saturator: Saturator

  constructor(
    private readonly settings: Settings<'bass'>,
    private readonly sampleRate: number,
  ) {
    this.saturator = new Saturator(sampleRate)
  }

  start(): void {
    this.phase = 0
    this.sweep = 1
    this.ladder.reset()
    this.saturator.reset()
  }

  update(tone: Tone, envelope: Envelope): void {
    const { settings, ladder, saturator } = this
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
    ladder.resonance = clamp(settings.resonance.value + 0.7 * tone.resonance, 0, 1)
    ladder.aim(tone.rampFrames)
    saturator.drive = settings.drive.value
    saturator.aim(tone.rampFrames)
  }

  render(mid: Float64Array, _side: Float64Array, start: number, end: number): void {
    const increment = this.increment | 0
    const table = sawTable(2 * increment)
    let phase = this.phase | 0
    for (let i = start; i < end; i++) {
      phase = (phase + increment) | 0
      mid[i] = saw(table, phase << 1)
    }
    if (!this.shape.isZero || !this.sub.isZero) this.addPulseAndSub(mid, table, start, end)
    this.phase = phase
    this.ladder.process(mid, start, end)
    this.saturator.process(mid, start, end)
  }

  /** A saw less a later copy of itself is a pulse. */
  private addPulseAndSub(mid: Float64Array, table: Float64Array, start: number, end: number): void {
    const increment = this.increment | 0
    let phase = this.phase | 0
    let shape = this.shape.value
    let width = this.width.value
    let sub = this.sub.value
    for (let i = start; i < end; i++) {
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
