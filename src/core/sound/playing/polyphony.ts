import { nextNoise } from '../dsp/waves'
import type { InstrumentDesign } from '../voices/tone-generator'
import type { MidiChannel } from './midi-channels'
import type { NotePlayer } from './note-input'
import { Pool, VOICES_AT_A_TIME } from './pool'
import { VoiceNote, Voice } from './voice'

const MAX_VOICES = 64
const FIRST_SEED = 0x2545f491

/** Gives notes their voices. */
export class Polyphony implements NotePlayer {
  /** Those that are held, by a key, the pedal or their own duration. In mono, all but one wait without a voice. */
  readonly notes = new Pool(2 * MAX_VOICES, () => new VoiceNote())
  /** A stolen voice fades out beside the one that takes its place, so there are twice as many. */
  readonly voices: Pool<Voice>
  private seed = FIRST_SEED
  private lastFrequency = 0

  constructor(
    private readonly design: InstrumentDesign,
    sampleRate: number,
  ) {
    this.voices = new Pool(
      2 * MAX_VOICES,
      () => new Voice(design.createGenerator(), sampleRate),
      VOICES_AT_A_TIME,
    )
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

  silence(channel: MidiChannel | null): void {
    for (let index = 0; index < this.voices.count; index++) {
      const voice = this.voices.at(index)
      if (!channel || channel.governs(voice.channel)) voice.fade()
    }
    for (let index = this.notes.count - 1; index >= 0; index--)
      if (!channel || channel.governs(this.notes.at(index).channel)) this.notes.free(index)
    this.lastFrequency = 0
  }

  freeFinishedVoices(): void {
    for (let index = this.voices.count - 1; index >= 0; index--) {
      if (!this.voices.at(index).finished) continue
      this.forgetNote(this.voices.at(index))
      this.voices.free(index)
    }
  }

  private slide(voice: Voice, note: VoiceNote): void {
    voice.follow(note)
    voice.glideSeconds = this.design.legato?.glide.target ?? 0
    this.lastFrequency = note.frequency
  }

  private startVoice(note: VoiceNote): void {
    this.makeRoom()
    // A note glides from one that still sounds, never out of silence.
    const glides = this.voices.count > 0 && this.lastFrequency > 0
    const voice = this.voices.take()
    voice.start(note)
    voice.tone.seed = this.seed = nextNoise(Math.imul(this.seed, 0x9e3779b1) | 1)
    voice.glideSeconds = this.design.legato?.glide.target ?? 0
    if (glides) voice.glide = 12 * Math.log2(this.lastFrequency / note.frequency)
  }

  /** Steals the quietest voice that was let go, else the oldest that the pedal holds, else the oldest. */
  private makeRoom(): void {
    const { voices } = this
    let sounding = 0
    let victim = -1
    let lowestClaim = Infinity
    let spare = -1
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      if (voice.fading) {
        if (spare < 0 || voice.fresh) spare = index
        continue
      }
      sounding++
      const claim = voice.note ? (voice.note.down ? 3 : 2) : voice.fresh ? 1 : voice.envelope.level
      if (claim >= lowestClaim) continue
      lowestClaim = claim
      victim = index
    }
    if (sounding >= MAX_VOICES) {
      this.forgetNote(voices.at(victim))
      voices.at(victim).fade()
      // One that has not sounded can go without a fade.
      if (voices.at(victim).fresh) spare = victim
    }
    if (voices.isFull) voices.free(spare)
  }

  private forgetNote(voice: Voice): void {
    for (let index = 0; index < this.notes.count; index++)
      if (this.notes.at(index) === voice.note) return this.notes.free(index)
  }

  private voiceOf(note: VoiceNote): Voice | null {
    for (let index = 0; index < this.voices.count; index++)
      if (this.voices.at(index).note === note) return this.voices.at(index)
    return null
  }
}
