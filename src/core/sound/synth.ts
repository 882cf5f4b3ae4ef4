import type { EngineEvent, SoundState } from '../model/events/events'
import { createParameters, type SmoothedParameter } from './dsp/smoothed-parameter'
import { Click } from './effects/click'
import { Delay } from './effects/delay'
import type { Effect } from './effects/effect'
import { CEILING, Master } from './effects/master'
import { Reverb, reverbBytes } from './effects/reverb'
import { AUDITION_ID, BUILT_IN_ONLY, type InstrumentId, type Instruments } from '../model/sound/instruments'
import { METERS } from '../model/sound/meters'
import { NO_SOUNDS, type SoundFinder } from '../model/sound/sound-finder'
import type { Tuning } from '../model/sound/tuning'
import { DESIGNS, type Surroundings } from './designs'
import { Buses } from './dsp/buses'
import { BUFFER_FRAMES } from './kernels/layout'
import { AudioInput } from './playing/audio-input'
import type { Playable } from './playing/playable'
import { Rack } from './playing/rack'

const LEFT_METER = METERS.indexOf('left')
const RIGHT_METER = METERS.indexOf('right')
const DELAY_METER = METERS.indexOf('delay')
const REVERB_METER = METERS.indexOf('reverb')
const LIMITING_METER = METERS.indexOf('limiting')

interface SynthOptions {
  /** Only this strip, with its share of the effects. There is no click and no limiting, so stems sum to the mix. */
  readonly stem?: InstrumentId | 'input'
  /** Without it, the instruments that play recordings are silent. */
  readonly sounds?: SoundFinder | undefined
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
  private readonly rack: Rack
  /** Apart from the set's instruments, so that no solo silences it. */
  private readonly auditionRack: Rack
  private readonly delay: Delay
  private readonly reverb: Reverb
  private readonly master: Master
  private readonly click: Click
  /** Those of the shared parts, by channel. */
  private readonly parameters: ReadonlyMap<string, SmoothedParameter>
  private tuning: Tuning | null = null

  constructor(
    sampleRate: number,
    state: SoundState,
    private readonly options: SynthOptions = {},
  ) {
    const buses = new Buses(reverbBytes(sampleRate))
    const masterParameters = createParameters('master', sampleRate)
    this.master = new Master(masterParameters, options.stem ? Infinity : CEILING, sampleRate, buses)
    this.click = new Click(masterParameters.click, sampleRate)
    this.delay = new Delay(createParameters('delay', sampleRate), sampleRate, buses)
    this.reverb = new Reverb(createParameters('reverb', sampleRate), sampleRate, buses)
    this.latencyFrames = this.master.latency

    this.input = new AudioInput(buses, sampleRate)
    const surroundings = { buses, sampleRate, sounds: options.sounds ?? NO_SOUNDS }
    this.rack = rackOf(surroundings, options.stem)
    this.auditionRack = rackOf(surroundings, AUDITION_ID)
    const parts = { input: this.input, delay: this.delay, reverb: this.reverb, master: this.master }
    this.parameters = new Map(
      Object.entries(parts).flatMap(([name, { parameters }]) =>
        parameters.map((parameter) => [`${name}.${parameter.word}`, parameter]),
      ),
    )
    this.reset(state)
  }

  /** No voice and no tail: until the next event or sound at the input, it renders only zeros. */
  get isSilent(): boolean {
    if (this.master.awake || this.delay.awake || this.reverb.awake || this.click.framesLeft > 0) return false
    return this.voiceCount === 0 && !this.input.awake
  }

  /** Those that are dying away included. */
  get voiceCount(): number {
    return this.rack.voiceCount + this.auditionRack.voiceCount
  }

  /** By id, the highest level of each instrument that has sounded since the last call. */
  takeInstrumentPeaks(): Map<InstrumentId, number> {
    return this.rack.takePeaks()
  }

  /** Builds what an event will need, so that `handle` allocates nothing. Call it for every event, in order, or for none. */
  prepare(event: EngineEvent): void {
    if (event.type === 'instruments') this.rackFor(event).prepare(event.instruments)
    else if (event.type === 'reset') this.rack.prepare(event.state.instruments ?? BUILT_IN_ONLY)
  }

  /**
   * An instrument makes its voices as notes need them. Call this between callbacks, to make a few before they are
   * needed. False once there are none left to make.
   */
  grow(): boolean {
    const grows = (playable: Playable): boolean => playable.grow()
    return this.rack.playables.some(grows) || this.auditionRack.playables.some(grows)
  }

  /** Takes effect on the next frame that is rendered. */
  handle(event: EngineEvent): void {
    const rack = this.rackFor(event)
    switch (event.type) {
      case 'midi':
        if (event.to.kind === 'instrument') rack.find(event.to.instrument)?.noteInput.midi(event.bytes)
        return
      case 'note':
        return rack.find(event.instrument)?.noteInput.timedNote(event)
      case 'release':
        for (const { noteInput } of rack.playables) noteInput.release(event.from)
        return
      case 'instruments':
        return this.setInstruments(rack, event.instruments)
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
    this.rack.process(frames)
    this.auditionRack.process(frames)
    this.input.process(frames)
    this.addReturn(delay, frames, DELAY_METER)
    this.addReturn(reverb, frames, REVERB_METER)
    this.click.process(master.bus, frames)
    master.limiting = 0
    master.process(frames)
    meters[LIMITING_METER] = Math.max(meters[LIMITING_METER]!, master.limiting)
  }

  private addReturn(effect: Effect, frames: number, meter: number): void {
    if (!effect.awake && !effect.bus.isFed) return
    effect.peak = this.meters[meter]!
    effect.process(frames)
    this.meters[meter] = effect.peak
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

  private rackFor({ from }: EngineEvent): Rack {
    return from === 'audition' ? this.auditionRack : this.rack
  }

  private setInstruments(rack: Rack, instruments: Instruments): void {
    rack.change(instruments)
    this.setTuning(this.tuning)
    this.followSolos()
  }

  private setValue(event: EngineEvent & { type: 'value' }): void {
    const parameter = this.rackFor(event).parameters.get(event.channel) ?? this.parameters.get(event.channel)
    if (!parameter) return
    parameter.wanted = event.value
    parameter.retarget()
    if (parameter.word === 'stripSolo') this.followSolos()
  }

  private followSolos(): void {
    const isInputSolo = this.input.named.stripSolo.target === 1
    const onlySolo = isInputSolo || this.rack.hasSolo
    this.rack.openStrips(onlySolo)
    this.input.strip.open = isInputSolo || !onlySolo
  }

  private setTempo(bpm: number): void {
    if (bpm >= 1) this.delay.bpm = bpm
  }

  private setTuning(tuning: Tuning | null): void {
    this.tuning = tuning
    for (const { noteInput } of this.rack.playables) noteInput.tuning = tuning
  }

  private silence(): void {
    for (const { noteInput } of this.rack.playables) noteInput.silence()
    for (const { noteInput } of this.auditionRack.playables) noteInput.silence()
    if (this.isSilent) return
    this.delay.silence()
    this.reverb.silence()
  }

  private reset({ values, bpm, tuning, instruments = BUILT_IN_ONLY }: SoundState): void {
    this.silence()
    this.rack.change(instruments)
    for (const { noteInput } of this.rack.playables) noteInput.reset()
    for (const [name, parameter] of this.rack.parameters) parameter.reset(values[name])
    for (const [name, parameter] of this.parameters) parameter.reset(values[name])
    this.followSolos()
    this.setTempo(bpm)
    this.setTuning(tuning)
  }
}

/** With `only`, no other instrument is built. */
function rackOf(surroundings: Surroundings, only: string | undefined): Rack {
  return new Rack(
    (settings) =>
      settings.id === (only ?? settings.id) ? DESIGNS[settings.type](surroundings, settings) : null,
    surroundings.sampleRate,
  )
}
