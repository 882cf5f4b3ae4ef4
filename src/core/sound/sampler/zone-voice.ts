import { GENERATOR, OPEN_CUTOFF } from '../../model/sound/generators'
import { INSTRUMENT_TYPES } from '../../model/sound/instrument-types'
import type { SampleZone } from '../../model/sound/sampled'
import { Exponential } from '../dsp/exponential'
import type { SmoothedParameter } from '../dsp/smoothed-parameter'
import { SPAN, FASTEST_STEP, FRACTION_BITS } from '../kernels/layout'
import { SHORTEST_GATE } from '../dsp/envelope'
import type { MidiChannel } from '../playing/midi-channels'
import { CLAIM_STEPS, FADE_SECONDS, type VoiceNote } from '../playing/voice'
import { ZoneLane, WORD } from './zone-lane'
import { Modulation, WHEEL } from './modulation'
import { SampleReader } from './sample-reader'
import { CENT, StagedEnvelope } from './staged-envelope'
import { LOWEST_HERTZ, Triangle } from './triangle'

/** `Math.exp(centibels * CENTIBEL)` is a gain. */
const CENTIBEL = Math.LN10 / 200
/** In centibels, how far the volume envelope falls. */
const VOLUME_DEPTH = 960
/** −100 dB. */
const INAUDIBLE = 1e-5
const LOWEST_CUTOFF = 1500
/** The `attack` channel at its lowest, where it adds nothing. */
const NEUTRAL_ATTACK = INSTRUMENT_TYPES.sampler.parameters.attack.min / 1000
/** A note that starts inside its sample fades in for this long, or it would click. */
const SKIP_ATTACK_SECONDS = 0.002
/** A voice that changes only slowly is worked out this far at a time. */
const CALM_FRAMES = 4 * SPAN
/** In a span. */
const SLOW_CENTS = 0.5

/** The instrument's channels that each voice follows. */
export interface VoiceParameters {
  readonly attack: SmoothedParameter
  readonly release: SmoothedParameter
  readonly tune: SmoothedParameter
  readonly start?: SmoothedParameter
}

/** One zone, sounding for one note. It works out what the kernel is to do. */
export class ZoneVoice {
  /** Null once it is let go. */
  note: VoiceNote | null = null
  /** Set this before `start`: the key that it plays, which may lie between two. */
  pitch = 0
  exclusiveClass = 0
  /** It has not sounded yet. */
  fresh = false
  fading = false
  /** It has ramped to silence, and can be used again. */
  finished = false
  /** Its gain at the end of the span, without the attack. */
  loudness = 0
  readonly modulation: Modulation
  readonly reader = new SampleReader()
  readonly lane = new ZoneLane()
  /** For its delay, and its sample with it. */
  waiting = false

  private zone: SampleZone | null = null
  private readonly volume = new StagedEnvelope(GENERATOR.volumeEnvelope, VOLUME_DEPTH)
  private readonly modEnvelope = new StagedEnvelope(GENERATOR.modEnvelope, 1000)
  private readonly modLfo = new Triangle(GENERATOR.modLfoDelay)
  private readonly vibrato = new Triangle(GENERATOR.vibratoDelay)
  private age = 0
  private isCalm = false
  /** The frames by which its envelopes are ahead of its sound. */
  private lead = 0
  private seenChanges = 0
  private noteGain = 0
  private fadeLevel = 0
  /** The gain before the envelope and the LFO, and its shares for the place between left and right. */
  private peak = 0
  private midShare = 0
  private sideShare = 0
  /** The modulation envelope, from 0 to 1. */
  private contour = 0
  private contourAge = 0
  // What moves nothing is not worked out. It catches up if a controller brings it in.
  private usesContour = false
  private usesModLfo = false
  private usesVibrato = false
  // In cents, as last worked out.
  private transposition = 0
  private cutoff = 0
  /** What the envelope and the LFO do to the level. */
  private readonly swing = new Exponential()

  constructor(
    private readonly parameters: VoiceParameters,
    private readonly sampleRate: number,
  ) {
    this.modulation = new Modulation(sampleRate)
  }

  get channel(): MidiChannel {
    return this.modulation.channel
  }

  /** The quietest that was let go is stolen first, then the quietest that a pedal holds, then the oldest. */
  get claim(): number {
    const { note } = this
    return (CLAIM_STEPS * (note?.down ? 2 : (note ? 1 : 0) + Math.min(0.99, this.loudness))) | 0
  }

  /** `key` and `velocity` are those that chose the zone. */
  start(note: VoiceNote, zone: SampleZone, key: number, velocity: number): void {
    const { modulation } = this
    const fixedKey = zone.generators[GENERATOR.fixedKey]! | 0
    const fixedVelocity = zone.generators[GENERATOR.fixedVelocity]! | 0
    if (fixedKey >= 0) this.pitch = fixedKey
    modulation.channel = note.channel
    modulation.key = (fixedKey >= 0 ? fixedKey : key) & 0x7f
    modulation.velocity = (fixedVelocity > 0 ? fixedVelocity : velocity) & 0x7f
    this.note = note
    this.zone = zone
    this.reader.load(zone.sample)
    this.exclusiveClass = zone.generators[GENERATOR.exclusiveClass]! | 0
    // The zone's modulators turn velocity into level. A script's note can be louder than any velocity.
    this.noteGain = Math.max(1, note.gain)
    this.fresh = true
    this.fading = this.finished = this.isCalm = false
    this.fadeLevel = this.loudness = 1
    this.age = this.contourAge = this.lead = this.lane.ahead = modulation.keyPressure = 0
    this.lane.words.fill(0)
    this.transposition = this.cutoff = NaN
    this.volume.start()
    this.modEnvelope.start()
    this.modLfo.start()
    this.vibrato.start()
  }

  release(): void {
    this.note = null
    this.isCalm = false
  }

  fade(): void {
    this.release()
    this.fading = true
    if (this.fresh) this.fadeLevel = 0
  }

  /** So that a sound which was unloaded can be freed. */
  forget(): void {
    this.zone = null
    this.reader.forget()
  }

  /** Prepares the next span. `knobsMove` is whether any of its parameters has changed. */
  tick(knobsMove: boolean): void {
    const isCalm = this.isCalm && !knobsMove && !this.hasNews
    if (isCalm && this.lane.ahead > 0) this.lane.carryOn()
    else this.update(isCalm ? CALM_FRAMES : SPAN)
  }

  /** Prepares the next `frames`: whole spans, or the rest of the one in which the note starts. */
  update(frames: number): void {
    const { lane, volume } = this
    const zone = this.zone!
    this.followControls(zone)
    if (this.fresh) {
      this.reader.skip = this.parameters.start ? this.parameters.start.target : 0
      this.reader.start(zone, this.modulation.values)
    }
    const awaitsRelease = !this.note && !zone.oneShot && !volume.released
    if (awaitsRelease && this.age >= SHORTEST_GATE) {
      volume.released = this.modEnvelope.released = true
      this.reader.release()
    }
    if (this.reader.ended) this.fading = true
    // After ramps that were cut short, the envelopes wait for the sound to catch up.
    this.lead += lane.ahead
    const waited = this.note ? Math.min(this.lead, frames) : 0
    this.lead -= waited
    this.advance(frames - waited)
    const isSteady = this.aimPitch(zone, frames)
    this.aimFilter()
    this.aimOutput()
    lane.begin(frames)
    this.waiting = volume.rise === 0
    this.isCalm =
      isSteady &&
      lane.isSlow &&
      !this.waiting &&
      waited === 0 &&
      !awaitsRelease &&
      !this.fading &&
      !this.modulation.gliding
    this.fresh = false
  }

  /** In an MPE zone, the channel of a note that was let go may already be another finger's. */
  private get hasNews(): boolean {
    const { channel } = this.modulation
    return this.seenChanges !== channel.changes && (this.note !== null || !channel.manager)
  }

  private followControls(zone: SampleZone): void {
    const { modulation, note, fresh } = this
    const { channel, values } = modulation
    if (fresh || this.hasNews) {
      this.seenChanges = channel.changes
      if (note) modulation.keyPressure = Math.round(127 * note.pressure) | 0
      modulation.follow(zone, fresh)
      this.volume.read(values, modulation.key)
      this.modEnvelope.read(values, modulation.key)
      this.modLfo.read(values)
      this.vibrato.read(values)
    }
    if (!fresh && !modulation.gliding) return
    modulation.glide()
    this.usesContour =
      values[GENERATOR.modEnvelopeToPitch] !== 0 || values[GENERATOR.modEnvelopeToCutoff] !== 0
    this.usesModLfo =
      values[GENERATOR.modLfoToPitch] !== 0 ||
      values[GENERATOR.modLfoToCutoff] !== 0 ||
      values[GENERATOR.modLfoToVolume] !== 0
    this.usesVibrato = values[GENERATOR.vibratoToPitch] !== 0
    const resonance = Math.min(960, Math.max(0, values[GENERATOR.resonance]!))
    this.lane.words[WORD.damping] = Math.SQRT2 * Math.exp(-resonance * CENTIBEL)
    // Half of the filter's peak is taken off the whole sound.
    const attenuation = Math.max(0, values[GENERATOR.attenuation]!) + resonance / 2
    this.peak = this.noteGain * Math.exp(-attenuation * CENTIBEL)
    // Left and right are the cosine and sine of a quarter turn. See `exactSine` for why this takes a tangent.
    const half = Math.tan((Math.min(500, Math.max(-500, values[GENERATOR.pan]!)) * Math.PI) / 4000)
    this.midShare = (Math.SQRT1_2 * (1 - half * half)) / (1 + half * half)
    this.sideShare = (Math.SQRT2 * half) / (1 + half * half)
  }

  private advance(frames: number): void {
    const { volume, modLfo, vibrato } = this
    const { attack, release } = this.parameters
    const seconds = frames / this.sampleRate
    this.age += seconds
    if (this.fading) this.fadeLevel = Math.max(0, this.fadeLevel - seconds / FADE_SECONDS)
    volume.seconds = seconds
    volume.extraAttack = attack.value - NEUTRAL_ATTACK + (this.reader.skip > 0 ? SKIP_ATTACK_SECONDS : 0)
    volume.releaseScale = release.value
    this.lane.words[WORD.rise] = Math.min(1, volume.rise)
    volume.advance()
    if (this.usesContour) this.advanceContour()
    if (this.usesModLfo) {
      modLfo.now = this.age
      modLfo.advance()
    }
    if (this.usesVibrato) {
      vibrato.now = this.age
      vibrato.advance()
    }
  }

  private advanceContour(): void {
    const { modEnvelope } = this
    modEnvelope.seconds = this.age - this.contourAge
    this.contourAge = this.age
    modEnvelope.releaseScale = this.volume.releaseScale
    modEnvelope.advance()
    // Its attack is the standard's convex curve.
    const top = modEnvelope.rise >= 1 ? 1 : 1 + (40 / 96 / Math.LN10) * Math.log(modEnvelope.rise)
    this.contour = Math.max(0, top - modEnvelope.fall)
  }

  /** Returns whether the pitch is all but steady. */
  private aimPitch(zone: SampleZone, frames: number): boolean {
    const { values } = this.modulation
    const cents =
      values[GENERATOR.scaleTuning]! * (this.pitch - values[GENERATOR.rootKey]!) +
      100 * (values[GENERATOR.coarseTune]! + values[WHEEL]! + this.parameters.tune.value) +
      values[GENERATOR.fineTune]! +
      values[GENERATOR.modEnvelopeToPitch]! * this.contour +
      values[GENERATOR.modLfoToPitch]! * this.modLfo.value +
      values[GENERATOR.vibratoToPitch]! * this.vibrato.value
    if (cents === this.transposition) return true
    const isSteady = SPAN * Math.abs(cents - this.transposition) <= SLOW_CENTS * frames
    this.transposition = cents
    const speed = (zone.sample.sampleRate / this.sampleRate) * Math.exp(cents * CENT)
    this.reader.step = Math.max(1, Math.min(FASTEST_STEP, speed) * (1 << FRACTION_BITS) + 0.5) | 0
    return isSteady
  }

  private aimFilter(): void {
    const { values } = this.modulation
    const wanted =
      values[GENERATOR.cutoff]! +
      values[GENERATOR.modEnvelopeToCutoff]! * this.contour +
      values[GENERATOR.modLfoToCutoff]! * this.modLfo.value
    const cents = Math.min(OPEN_CUTOFF, Math.max(LOWEST_CUTOFF, wanted))
    // Wide open, it leaves the sample as it is.
    this.lane.filters = cents < OPEN_CUTOFF || this.cutoff < OPEN_CUTOFF || values[GENERATOR.resonance]! > 0
    if (cents === this.cutoff) return
    this.cutoff = cents
    const { words, goals } = this.lane
    const share = (LOWEST_HERTZ * Math.exp(cents * CENT)) / this.sampleRate
    goals[WORD.tangent] = Math.tan(Math.PI * Math.min(0.45, share))
    if (this.fresh) words[WORD.tangent] = goals[WORD.tangent]!
  }

  private aimOutput(): void {
    const { volume } = this
    const { words, goals } = this.lane
    const swell = Math.min(960, Math.max(-960, this.modulation.values[GENERATOR.modLfoToVolume]!))
    const centibels = swell * this.modLfo.value - VOLUME_DEPTH * volume.fall
    this.swing.power = centibels * CENTIBEL
    this.swing.update()
    this.loudness = this.peak * this.fadeLevel * this.swing.value
    this.finished =
      this.fadeLevel === 0 || volume.fall >= 1 || (volume.released && this.loudness * volume.rise < INAUDIBLE)
    const gain = this.finished ? 0 : this.loudness * this.reader.scale
    if (this.fresh) {
      words[WORD.mid] = this.peak * this.fadeLevel * this.reader.scale * this.midShare
      words[WORD.side] = this.peak * this.fadeLevel * this.reader.scale * this.sideShare
    }
    goals[WORD.mid] = gain * this.midShare
    goals[WORD.side] = gain * this.sideShare
    goals[WORD.rise] = volume.rise
  }
}
