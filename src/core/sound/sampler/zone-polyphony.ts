import { GENERATOR } from '../../model/sound/generators'
import type { SampleZone } from '../../model/sound/sampled'
import { MIDDLE_C } from '../../model/sound/tuning'
import type { MidiChannel } from '../playing/midi-channels'
import type { NotePlayer } from '../playing/note-input'
import { Pool, VOICES_AT_A_TIME } from '../playing/pool'
import { VoiceNote } from '../playing/voice'
import type { Programs } from './programs'
import { ZoneVoice, type VoiceSettings } from './zone-voice'

export const MAX_ZONE_VOICES = 128
/** For stolen voices, each of which fades out beside the one that takes its place. */
const SPARE_VOICES = 64
/** For one note. */
const MAX_LAYERS = 32
const MIDDLE_C_HERTZ = 261.6255653005986

/** Gives each note a voice for every zone that it falls in. */
export class ZonePolyphony implements NotePlayer {
  readonly notes = new Pool(MAX_ZONE_VOICES, () => new VoiceNote())
  readonly voices: Pool<ZoneVoice>
  readonly hasSostenuto = true

  constructor(
    private readonly programs: Programs,
    settings: VoiceSettings,
    sampleRate: number,
  ) {
    this.voices = new Pool(
      MAX_ZONE_VOICES + SPARE_VOICES,
      () => new ZoneVoice(settings, sampleRate),
      VOICES_AT_A_TIME,
    )
  }

  prepare(channel: MidiChannel): void {
    this.programs.soundOf(channel)
  }

  play(note: VoiceNote): void {
    const { programs } = this
    const zones = programs.soundOf(note.channel)?.zones
    if (!zones) return
    // The rounding makes a key of equal temperament whole again.
    const tuned = Math.round(1e6 * (MIDDLE_C + 12 * Math.log2(note.frequency / MIDDLE_C_HERTZ))) / 1e6
    const key = programs.picksByPitch ? Math.min(127, Math.max(0, Math.round(tuned))) | 0 : note.key
    const velocity = Math.max(1, Math.round(127 * note.velocity)) | 0
    for (let index = 0, layers = 0; index < zones.length && layers < MAX_LAYERS; index++) {
      const zone = zones[index]!
      if (key < zone.lowKey || key > zone.highKey) continue
      if (velocity < zone.lowVelocity || velocity > zone.highVelocity) continue
      layers++
      this.choke(note, zone)
      this.makeRoom()
      const voice = this.voices.take()
      voice.pitch = programs.isKit || zone.oneShot ? key : tuned
      voice.start(note, zone, key, velocity)
    }
  }

  end(index: number): void {
    const { voices } = this
    const note = this.notes.at(index)
    this.notes.free(index)
    for (let at = 0; at < voices.count; at++) if (voices.at(at).note === note) voices.at(at).release()
  }

  silence(channel: MidiChannel | null): void {
    const { voices, notes } = this
    for (let index = 0; index < voices.count; index++)
      if (!channel || channel.governs(voices.at(index).modulation.channel)) voices.at(index).fade()
    for (let index = notes.count - 1; index >= 0; index--)
      if (!channel || channel.governs(notes.at(index).channel)) notes.free(index)
  }

  freeFinishedVoices(): void {
    const { voices } = this
    for (let index = voices.count - 1; index >= 0; index--) if (voices.at(index).finished) this.free(index)
  }

  private free(index: number): void {
    this.voices.at(index).forget()
    this.voices.free(index)
  }

  /** A class reaches across MIDI channels, so that a pad closes the hi-hat that a loop opened. */
  private choke(note: VoiceNote, zone: SampleZone): void {
    const { voices } = this
    const exclusiveClass = zone.generators[GENERATOR.exclusiveClass]! | 0
    if (exclusiveClass === 0) return
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      if (voice.exclusiveClass === exclusiveClass && voice.note !== note) voice.fade()
    }
  }

  /** Steals the quietest voice that was let go, else the quietest that a pedal holds, else the oldest. */
  private makeRoom(): void {
    const { voices } = this
    if (voices.count < MAX_ZONE_VOICES) return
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
      const claim = voice.note?.down ? 2 : (voice.note ? 1 : 0) + Math.min(0.99, voice.loudness)
      if (claim >= lowestClaim) continue
      lowestClaim = claim
      victim = index
    }
    if (sounding >= MAX_ZONE_VOICES) {
      voices.at(victim).fade()
      // One that has not sounded can go without a fade.
      if (voices.at(victim).fresh) spare = victim
    }
    if (voices.isFull) this.free(spare)
  }
}
