import type { EngineEvent, SoundState } from '../model/events/events'
import { createParameters, type SmoothedParameter } from './dsp/smoothed-parameter'
import { BUFFER_FRAMES } from './dsp/stereo-buffer'
import { Click } from './effects/click'
import { Delay } from './effects/delay'
import { CEILING, Master } from './effects/master'
import { Reverb } from './effects/reverb'
import { INSTRUMENTS, METERS, type InstrumentName, type StripName } from '../model/sound/instruments'
import { AudioInput } from './playing/audio-input'
import { Instrument } from './playing/instrument'
import type { Tuning } from '../model/sound/tuning'
import { designBass } from './voices/bass'
import { designDrums } from './voices/drums'
import { designKeys } from './voices/keys'
import { designPad } from './voices/pad'

const DESIGNS = { keys: designKeys, bass: designBass, pad: designPad, drums: designDrums }
const LEFT_METER = METERS.indexOf('left')
const RIGHT_METER = METERS.indexOf('right')
const LIMITING_METER = METERS.indexOf('limiting')

interface SynthOptions {
  /** Only this strip, with its share of the effects. There is no click and no limiting, so stems sum to the mix. */
  readonly stem?: StripName
}

/**
 * The whole sound, for the worklet and the exporter alike: instruments, mixer, effects and limiter.
 *
 * @example
 * const synth = new Synth(48000, { values: {}, bpm: 120, tuning: null })
 * synth.render(left, right, 0, 100)
 * synth.handle(noteOn) // Sounds from frame 100 + synth.latencyFrames.
 * synth.render(left, right, 100, 128)
 */
export class Synth {
  /** The limiter's look-ahead. */
  readonly latencyFrames: number
  /** In the order of `METERS`: the highest values since the reader last filled it with zeros. */
  readonly meters = new Float32Array(METERS.length)
  readonly input: AudioInput
  private readonly names: readonly InstrumentName[]
  private readonly instruments: readonly Instrument[]
  private readonly meterIndices: readonly number[]
  private readonly delay: Delay
  private readonly reverb: Reverb
  private readonly master: Master
  private readonly click: Click
  private readonly settings: ReadonlyMap<string, SmoothedParameter>

  constructor(
    sampleRate: number,
    state: SoundState,
    private readonly options: SynthOptions = {},
  ) {
    const masterSettings = createParameters('master', sampleRate)
    this.master = new Master(masterSettings, options.stem ? Infinity : CEILING, sampleRate)
    this.click = new Click(masterSettings.click, sampleRate)
    this.delay = new Delay(createParameters('delay', sampleRate), sampleRate)
    this.reverb = new Reverb(createParameters('reverb', sampleRate), sampleRate)
    this.latencyFrames = this.master.latency

    const buses = { dry: this.master.bus, delay: this.delay.bus, reverb: this.reverb.bus }
    this.input = new AudioInput(buses, sampleRate)
    this.names = INSTRUMENTS.filter((name) => name === (options.stem ?? name))
    this.instruments = this.names.map((name) => new Instrument(DESIGNS[name](sampleRate), buses, sampleRate))
    this.meterIndices = this.names.map((name) => METERS.indexOf(name))
    const settings = [...this.instruments, this.input, this.delay, this.reverb, this.master].flatMap(
      (part) => part.settings,
    )
    this.settings = new Map(settings.map((setting) => [setting.parameter.name, setting]))
    this.reset(state)
  }

  /** No voice and no tail: until the next event or sound at the input, it renders only zeros. */
  get isSilent(): boolean {
    if (this.master.awake || this.delay.awake || this.reverb.awake || this.click.framesLeft > 0) return false
    return this.voiceCount === 0 && !this.input.awake
  }

  /** Those that are dying away included. */
  get voiceCount(): number {
    let count = 0
    for (let index = 0; index < this.instruments.length; index++) count += this.instruments[index]!.voiceCount
    return count
  }

  /** Takes effect on the next frame that is rendered. */
  handle(event: EngineEvent): void {
    switch (event.type) {
      case 'midi':
        if (event.to.kind === 'instrument') this.instrument(event.to.instrument)?.noteInput.midi(event.bytes)
        return
      case 'note':
        return this.instrument(event.instrument)?.noteInput.timedNote(event)
      case 'release':
        for (const { noteInput } of this.instruments) noteInput.release(event.from)
        return
      case 'value':
        return this.setValue(event)
      case 'tempo':
        return this.setTempo(event.bpm)
      case 'tuning':
        return this.setTuning(event.tuning)
      case 'click':
        if (!this.options.stem) this.click.strike(event.accent)
        return
      case 'silence':
        return this.silence()
      case 'reset':
        return this.reset(event.state)
    }
  }

  /** Overwrites the frames from `start` up to `end`. */
  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    for (; start < end; start += BUFFER_FRAMES) {
      if (this.isSilent && this.input.firstSound(start, end) === end) break
      const frames = Math.min(BUFFER_FRAMES, end - start)
      this.input.position = start
      this.mix(frames)
      this.output(this.master.bus.left, left, start, frames, LEFT_METER)
      this.output(this.master.bus.right, right, start, frames, RIGHT_METER)
    }
    if (start >= end) return
    left.fill(0, start, end)
    right.fill(0, start, end)
  }

  private mix(frames: number): void {
    const { master, delay, reverb, meters } = this
    master.bus.clear(frames)
    delay.bus.clear(frames)
    reverb.bus.clear(frames)
    for (let index = 0; index < this.instruments.length; index++) {
      const instrument = this.instruments[index]!
      const meter = this.meterIndices[index]!
      instrument.process(frames)
      meters[meter] = Math.max(meters[meter]!, instrument.strip.peak)
    }
    this.input.process(frames)
    if (delay.process(frames)) master.bus.add(delay.bus, frames)
    if (reverb.process(frames)) master.bus.add(reverb.bus, frames)
    this.click.process(master.bus, frames)
    master.limiting = 0
    master.process(frames)
    meters[LIMITING_METER] = Math.max(meters[LIMITING_METER]!, master.limiting)
  }

  private output(from: Float64Array, to: Float32Array, start: number, frames: number, meter: number): void {
    let peak = this.meters[meter]!
    for (let i = 0; i < frames; i++) {
      const sample = from[i]!
      to[start + i] = sample
      if (Math.abs(sample) > peak) peak = Math.abs(sample)
    }
    this.meters[meter] = peak
  }

  private instrument(name: InstrumentName): Instrument | undefined {
    return this.instruments[this.names.indexOf(name)]
  }

  private setValue(event: EngineEvent & { type: 'value' }): void {
    const setting = this.settings.get(event.channel)
    if (!setting) return
    setting.wanted = event.value
    setting.retarget()
  }

  private setTempo(bpm: number): void {
    if (bpm >= 1) this.delay.bpm = bpm
  }

  private setTuning(tuning: Tuning | null): void {
    for (const { noteInput } of this.instruments) noteInput.tuning = tuning
  }

  private silence(): void {
    for (const { noteInput } of this.instruments) noteInput.silence()
    if (this.isSilent) return
    this.delay.silence()
    this.reverb.silence()
  }

  private reset(state: SoundState): void {
    this.silence()
    for (const { noteInput } of this.instruments) noteInput.reset()
    for (const [name, setting] of this.settings) {
      const value = state.values[name] ?? NaN
      setting.wanted = Number.isNaN(value) ? setting.parameter.initial : value
      setting.retarget()
      setting.jump()
    }
    this.setTempo(state.bpm)
    this.setTuning(state.tuning)
  }
}
