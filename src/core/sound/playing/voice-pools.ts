import type { MidiChannel } from './midi-channels'
import type { NotePlayer } from './note-input'
import { Pool } from './pool'
import { VoiceNote } from './voice'

export interface PooledVoice {
  readonly channel: MidiChannel
  /** It has not sounded yet. */
  readonly fresh: boolean
  readonly fading: boolean
  /** It has ramped to silence, and can be used again. */
  readonly finished: boolean
  /** The voice with the lowest is stolen, and of equals the oldest. It is whole, so that V8 need not box it. */
  readonly claim: number
  fade(): void
}

/** An instrument's notes and voices, whatever makes their sound. */
export abstract class VoicePools<Kind extends PooledVoice> implements NotePlayer {
  /** Those that are held, by a key, the pedal or their own duration. */
  readonly notes = new Pool(128, () => new VoiceNote())
  readonly voices: Pool<Kind>

  /** A stolen voice fades out beside the one that takes its place, so there are `spare` ones. */
  constructor(
    private readonly mostSounding: number,
    spare: number,
    create: () => Kind,
  ) {
    this.voices = new Pool(mostSounding + spare, create)
  }

  abstract play(note: VoiceNote): void
  abstract end(index: number): void
  /** Before a voice is stolen. */
  protected stealing?(voice: Kind): void
  /** Before a voice goes back to the pool. */
  protected abstract freeing(voice: Kind): void

  silence(channel: MidiChannel | null): void {
    const { voices, notes } = this
    for (let index = 0; index < voices.count; index++)
      if (!channel || channel.governs(voices.at(index).channel)) voices.at(index).fade()
    for (let index = notes.count - 1; index >= 0; index--)
      if (!channel || channel.governs(notes.at(index).channel)) notes.free(index)
  }

  /** Steals one if need be. */
  protected takeVoice(): Kind {
    if (this.voices.count >= this.mostSounding) this.makeRoom()
    return this.voices.take()
  }

  freeFinishedVoices(): void {
    const { voices } = this
    for (let index = voices.count - 1; index >= 0; index--) if (voices.at(index).finished) this.free(index)
  }

  private free(index: number): void {
    this.freeing(this.voices.at(index))
    this.voices.free(index)
  }

  private makeRoom(): void {
    const { voices } = this
    let sounding = 0
    let victim = -1
    let lowestClaim = 0
    let spare = -1
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      if (voice.fading) {
        if (spare < 0 || voice.fresh) spare = index
        continue
      }
      const { claim } = voice
      if (sounding++ > 0 && claim >= lowestClaim) continue
      lowestClaim = claim
      victim = index
    }
    if (sounding >= this.mostSounding) {
      this.stealing?.(voices.at(victim))
      voices.at(victim).fade()
      // One that has not sounded can go without a fade.
      if (voices.at(victim).fresh) spare = victim
    }
    if (voices.isFull) this.free(spare)
  }
}
