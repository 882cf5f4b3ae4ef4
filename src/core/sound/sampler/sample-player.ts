import type { SampledSettings, SoundFinder } from '../../model/sound/sound-finder'
import { BlockProcessor } from '../dsp/block-processor'
import { advanceParameters, createParameters, type SmoothedParameter } from '../dsp/smoothed-parameter'
import { BLOCK, SPAN } from '../kernels/layout'
import { NoteInput } from '../playing/note-input'
import type { Playable } from '../playing/playable'
import { MID, SIDE, Strip, type Buses } from '../playing/strip'
import { NO_CHANNEL } from '../playing/voice'
import { Programs } from './programs'
import { ToneFilter } from './tone-filter'
import { ZoneMixer } from './zone-mixer'
import { ZonePolyphony } from './zone-polyphony'
import type { VoiceSettings } from './zone-voice'

let sharedMixer: ZoneMixer | undefined

/** An instrument that plays a bank's programs or audio files, by the rules of SoundFont 2.04. */
export class SamplePlayer extends BlockProcessor implements Playable {
  readonly noteInput: NoteInput
  readonly settings: readonly SmoothedParameter[]
  readonly strip: Strip
  private readonly voiceSettings: VoiceSettings
  private readonly programs: Programs
  private readonly polyphony: ZonePolyphony
  private readonly filter: ToneFilter
  private readonly mixer = (sharedMixer ??= new ZoneMixer())
  /** The sum of the voices for this span, and how many of its frames have been played. */
  private readonly mid = new Float64Array(SPAN)
  private readonly side = new Float64Array(SPAN)
  private played = 0
  private knobsMove = false

  constructor(instrument: SampledSettings, sounds: SoundFinder, buses: Buses, sampleRate: number) {
    super()
    const named = createParameters(instrument.type, sampleRate)
    this.settings = Object.values(named)
    this.voiceSettings = named
    this.strip = new Strip(named, buses)
    this.filter = new ToneFilter(named, sampleRate)
    this.programs = new Programs(instrument, sounds)
    this.polyphony = new ZonePolyphony(this.programs, named, sampleRate)
    this.noteInput = new NoteInput(this.polyphony, sampleRate)
    this.polyphony.prepare(NO_CHANNEL)
  }

  /** The filter's tail counts as one. */
  get voiceCount(): number {
    return this.polyphony.voices.count || (this.awake ? 1 : 0)
  }

  /** The notes that sound ring on as they began. */
  configure(instrument: SampledSettings): void {
    if (this.programs.configure(instrument)) this.noteInput.channels.forgetPrograms()
    this.polyphony.prepare(NO_CHANNEL)
  }

  grow(): boolean {
    return this.polyphony.voices.grow()
  }

  process(frames: number): void {
    this.strip.peak = 0
    if (this.voiceCount === 0) return
    if (!this.awake) this.wake()
    this.advance(0, frames)
  }

  protected tick(first: boolean): void {
    this.knobsMove ||= this.voiceSettings.tune.moving || this.voiceSettings.release.moving
    advanceParameters(this.settings, first)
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
    mixer.finish(this.mid, this.side)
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
    mixer.finish(this.mid, this.side)
  }

  protected run(start: number, end: number): void {
    const { mid, side, played } = this
    const { voices } = this.polyphony
    const frames = end - start
    if (voices.count > 0 && voices.at(voices.count - 1).fresh) this.addFreshVoices()
    for (let i = 0; i < frames; i++) {
      MID[i] = mid[played + i]!
      SIDE[i] = side[played + i]!
    }
    this.played += frames
    this.filter.process(frames)
    this.strip.mix(start, frames)
    this.noteInput.frame += frames
  }
}
