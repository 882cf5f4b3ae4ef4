import type { SampledSettings, SoundFinder } from '../../model/sound/sound-finder'
import { advanceParameters, createParameters } from '../dsp/smoothed-parameter'
import type { Buses } from '../dsp/buses'
import { BLOCK, SPAN } from '../kernels/layout'
import { Playable } from '../playing/playable'
import { NO_CHANNEL } from '../playing/voice'
import { Programs } from './programs'
import { ToneFilter } from './tone-filter'
import { ZoneMixer } from './zone-mixer'
import { ZonePolyphony } from './zone-polyphony'
import type { VoiceParameters } from './zone-voice'

let sharedMixer: ZoneMixer | undefined

/** An instrument that plays a bank's programs or audio files, by the rules of SoundFont 2.04. */
export class SamplePlayer extends Playable<ZonePolyphony> {
  private readonly voiceParameters: VoiceParameters
  private readonly programs: Programs
  private readonly filter: ToneFilter
  private readonly mixer = (sharedMixer ??= new ZoneMixer())
  /** The sum of the voices for this span, and how many of its frames have been played. */
  private readonly mid = new SpanSum()
  private readonly side = new SpanSum()
  private played = 0
  private knobsMove = false

  constructor(instrument: SampledSettings, sounds: SoundFinder, buses: Buses, sampleRate: number) {
    const named = createParameters(instrument.type, sampleRate)
    const programs = new Programs(instrument, sounds)
    super(new ZonePolyphony(programs, named, sampleRate), named, buses, sampleRate)
    this.voiceParameters = named
    this.programs = programs
    this.filter = new ToneFilter(named, sampleRate)
    this.polyphony.prepare(NO_CHANNEL)
  }

  /** The filter's tail counts as one. */
  override get voiceCount(): number {
    return this.polyphony.voices.count || (this.awake ? 1 : 0)
  }

  /** The notes that sound ring on as they began. */
  override configure(instrument: SampledSettings): void {
    if (this.programs.configure(instrument)) this.noteInput.channels.forgetPrograms()
    this.polyphony.prepare(NO_CHANNEL)
  }

  protected tick(first: boolean): void {
    this.knobsMove ||= this.voiceParameters.tune.moving || this.voiceParameters.release.moving
    advanceParameters(this.parameters, first)
    this.noteInput.endDueNotes()
    if (first || this.played === SPAN) this.beginSpan()
    this.filter.aim(first ? 0 : BLOCK)
    this.strip.aim(first ? 0 : BLOCK)
  }

  private beginSpan(): void {
    const { mixer } = this
    const { voices } = this.polyphony
    this.polyphony.freeFinishedVoices()
    this.awake = voices.count > 0 || this.filter.ringing
    mixer.begin(SPAN)
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      voice.tick(this.knobsMove)
      if (!voice.waiting) mixer.add(voice)
    }
    mixer.finish(this.mid.frames, this.side.frames)
    this.played = 0
    this.knobsMove = false
  }

  /** The notes that have begun since the span did. They are the last in the pool. */
  private addFreshVoices(): void {
    const { mixer } = this
    const { voices } = this.polyphony
    mixer.begin(SPAN - this.played)
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      if (!voice.fresh) continue
      voice.update(SPAN - this.played)
      if (!voice.waiting) mixer.add(voice)
    }
    mixer.finish(this.mid.frames, this.side.frames)
  }

  protected run(start: number, end: number): void {
    const { mid, side } = this.strip.buses
    const { voices } = this.polyphony
    const frames = end - start
    if (voices.count > 0 && voices.at(voices.count - 1).fresh) this.addFreshVoices()
    this.mid.take(this.played, frames, mid)
    this.side.take(this.played, frames, side)
    this.played += frames
    this.filter.process(mid, side, frames)
    this.strip.mix(start, frames, this.untilTick)
    this.noteInput.frame += frames
  }
}

class SpanSum {
  readonly frames = new Float64Array(SPAN)
  private readonly blocks = [this.frames.subarray(0, BLOCK), this.frames.subarray(BLOCK)]

  /** Copies at least so many frames, all of one block. */
  take(from: number, count: number, to: Float64Array): void {
    if (from % BLOCK === 0) return to.set(this.blocks[from / BLOCK]!)
    for (let i = 0; i < count; i++) to[i] = this.frames[from + i]!
  }
}
