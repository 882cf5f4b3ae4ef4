import { GENERATOR } from '../../model/sound/generators'
import type { SampleZone } from '../../model/sound/sampled'
import { MIDDLE_C } from '../../model/sound/tuning'
import type { MidiChannel } from '../playing/midi-channels'
import type { VoiceNote } from '../playing/voice'
import { VoicePools } from '../playing/voice-pools'
import type { Programs } from './programs'
import { ZoneVoice, type VoiceParameters } from './zone-voice'

export const MAX_ZONE_VOICES = 128
const SPARE_VOICES = 64
/** For one note. */
const MAX_LAYERS = 32
const MIDDLE_C_HERTZ = 261.6255653005986

/** Gives each note a voice for every zone that it falls in. */
export class ZonePolyphony extends VoicePools<ZoneVoice> {
  readonly hasSostenuto = true

  constructor(
    private readonly programs: Programs,
    parameters: VoiceParameters,
    sampleRate: number,
  ) {
    super(MAX_ZONE_VOICES, SPARE_VOICES, () => new ZoneVoice(parameters, sampleRate))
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
      const voice = this.takeVoice()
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

  protected freeing(voice: ZoneVoice): void {
    voice.forget()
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
}
