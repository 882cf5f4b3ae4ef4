import { nextNoise } from '../dsp/waves'
import type { InstrumentDesign } from '../voices/tone-generator'
import type { MidiChannel } from './midi-channels'
import { Voice, type VoiceNote } from './voice'
import { VoicePools } from './voice-pools'

const MAX_VOICES = 64
const FIRST_SEED = 0x2545f491

/** Gives notes their voices. In mono, all but one wait without a voice. */
export class Polyphony extends VoicePools<Voice> {
  private seed = FIRST_SEED
  private lastFrequency = 0

  constructor(
    private readonly design: InstrumentDesign,
    sampleRate: number,
  ) {
    super(MAX_VOICES, MAX_VOICES, () => new Voice(design.createGenerator(), sampleRate))
  }

  private get mono(): boolean {
    return this.design.legato?.mono.target === 1
  }

  play(note: VoiceNote): void {
    if (this.voices.count === 0) this.seed = FIRST_SEED
    let legato: Voice | null = null
    for (let index = this.voices.count - 1; index >= 0; index--) {
      const voice = this.voices.at(index)
      if (this.mono && voice.note && !legato) legato = voice
      else if (this.mono || this.design.chokes?.(note.key, voice.tone.key)) voice.fade()
    }
    if (legato) this.slide(legato, note)
    else this.startVoice(note)
    this.lastFrequency = note.frequency
  }

  end(index: number): void {
    const voice = this.voiceOf(this.notes.at(index))
    this.notes.free(index)
    if (!voice) return
    const earlier = this.mono && this.notes.count > 0 ? this.notes.at(this.notes.count - 1) : null
    if (earlier && !this.voiceOf(earlier)) this.slide(voice, earlier)
    else voice.release()
  }

  override silence(channel: MidiChannel | null): void {
    super.silence(channel)
    this.lastFrequency = 0
  }

  protected override stealing(voice: Voice): void {
    this.freeing(voice)
  }

  protected freeing(voice: Voice): void {
    for (let index = 0; index < this.notes.count; index++)
      if (this.notes.at(index) === voice.note) return this.notes.free(index)
  }

  private slide(voice: Voice, note: VoiceNote): void {
    voice.follow(note)
    voice.glideSeconds = this.design.legato?.glide.target ?? 0
    this.lastFrequency = note.frequency
  }

  private startVoice(note: VoiceNote): void {
    // A note glides from one that still sounds, never out of silence.
    const glides = this.voices.count > 0 && this.lastFrequency > 0
    const voice = this.takeVoice()
    voice.start(note)
    voice.tone.seed = this.seed = nextNoise(Math.imul(this.seed, 0x9e3779b1) | 1)
    voice.glideSeconds = this.design.legato?.glide.target ?? 0
    if (glides) voice.glide = 12 * Math.log2(this.lastFrequency / note.frequency)
  }

  private voiceOf(note: VoiceNote): Voice | null {
    for (let index = 0; index < this.voices.count; index++)
      if (this.voices.at(index).note === note) return this.voices.at(index)
    return null
  }
}
