import { Envelope } from '../dsp/envelope'
import { SlowWave } from '../dsp/waves'
import { BLOCK } from '../kernels/layout'
import { ToneControls, type ToneGenerator } from '../voices/tone-generator'
import {
  BEND,
  BRIGHTNESS,
  EXPRESSION_SIZE,
  GAIN,
  MidiChannel,
  PAN,
  PRESSURE,
  RESONANCE,
  VIBRATO,
} from './midi-channels'
import type { Emitter } from '../../model/events/events'

/** A script's notes belong to no MIDI channel: no wheel or pedal reaches them. */
export const NO_CHANNEL = new MidiChannel()

/** A note from its start until it is let go. */
export class VoiceNote {
  key = 0
  frequency = 440
  /** From 0 to 1, like `pressure`. */
  velocity = 0
  pressure = 0
  gain = 0
  channel = NO_CHANNEL
  /** False once only the pedal holds it. */
  down = false
  /** Its key was down when the sostenuto pedal was pressed. */
  caught = false
  /** The source of a note that has its own duration, and the frame at which that ends. */
  from: Emitter | null = null
  endFrame = 0
}

/** Long enough not to click, short enough to pass for a stop. */
export const FADE_SECONDS = 0.005
export const EXPRESSION_SECONDS = 0.008
/** The steps in one unit of a voice's `claim`. */
export const CLAIM_STEPS = 1 << 28
const VIBRATO_HERTZ = 5.5
const VIBRATO_SEMITONES = 0.5
const LOWEST_HERTZ = 4

/** One sounding note: it follows the note's controls, and gives its generator a loudness and a position. */
export class Voice {
  /** Null once it is let go. */
  note: VoiceNote | null = null
  channel = NO_CHANNEL
  /** It has not sounded yet. */
  fresh = false
  fading = false
  /** It has ramped to silence, and can be used again. */
  finished = false
  /** The semitones by which the pitch has yet to slide to the note, and the seconds that this may take. */
  glide = 0
  glideSeconds = 0
  readonly tone = new ToneControls()
  readonly envelope: Envelope
  private frequency = 440
  private noteGain = 0
  private fadeLevel = 0
  private readonly vibrato: SlowWave
  /** Since the pitch was last worked out. */
  private pitchFrames = 0
  private readonly wanted = new Float64Array(EXPRESSION_SIZE)
  private readonly expression = new Float64Array(EXPRESSION_SIZE)
  /** `expression` has reached what the channel asked for at its `seenChanges`. */
  private settled = false
  private seenChanges = 0
  private readonly smoothing: number
  private readonly gain = this.tone.gain
  private readonly pan = this.tone.pan

  constructor(
    readonly generator: ToneGenerator,
    private readonly sampleRate: number,
  ) {
    this.envelope = new Envelope(sampleRate)
    this.vibrato = new SlowWave(sampleRate)
    this.vibrato.hertz = VIBRATO_HERTZ
    this.smoothing = 1 - Math.exp(-BLOCK / (EXPRESSION_SECONDS * sampleRate))
  }

  /** The quietest that was let go is stolen first, then the oldest that the pedal holds, then the oldest. */
  get claim(): number {
    const { note } = this
    return (CLAIM_STEPS * (note ? (note.down ? 3 : 2) : this.fresh ? 1 : this.envelope.level)) | 0
  }

  start(note: VoiceNote): void {
    this.frequency = note.frequency
    this.glide = this.vibrato.phase = this.pitchFrames = 0
    this.follow(note)
    this.noteGain = note.gain
    this.tone.velocity = note.velocity
    this.fresh = true
    this.fading = this.finished = false
    this.fadeLevel = 1
    this.envelope.start()
  }

  /** Goes over to another note without a new attack. */
  follow(note: VoiceNote): void {
    this.glide += 12 * Math.log2(this.frequency / note.frequency)
    this.frequency = note.frequency
    this.note = note
    this.channel = note.channel
    this.tone.key = note.key
    this.settled = false
  }

  release(): void {
    this.settled = false
    this.note = null
    this.envelope.held = false
  }

  fade(): void {
    this.release()
    this.fading = true
    if (this.fresh) this.fadeLevel = 0
  }

  /** Prepares the next `frames`: a whole block, or the rest of the one in which the note starts. */
  update(frames: number): void {
    const { tone, envelope, generator } = this
    tone.seconds = frames / this.sampleRate
    tone.rampFrames = this.fresh ? 0 : frames
    const hasNews = !this.settled || this.seenChanges !== this.channel.changes
    if (hasNews) this.followControls()
    this.pitchFrames += frames
    if (hasNews || this.glide !== 0 || this.expression[VIBRATO] !== 0) this.followPitch()
    if (this.fresh) generator.start(tone)
    generator.update(tone, envelope)
    envelope.advance(frames)
    if (this.fading) this.fadeLevel = Math.max(0, this.fadeLevel - tone.seconds / FADE_SECONDS)
    this.finished = envelope.finished || this.fadeLevel === 0
    this.aimOutput(frames)
    this.fresh = false
  }

  private followControls(): void {
    const { wanted, expression, tone, note, channel } = this
    // In an MPE zone, the channel of a note that was let go may already be another finger's.
    if (note || this.fresh || !channel.manager) {
      for (let index = 0; index < EXPRESSION_SIZE; index++) wanted[index] = channel.expression[index]!
      if (note && note.pressure > wanted[PRESSURE]!) wanted[PRESSURE] = note.pressure
    }
    this.settled = true
    this.seenChanges = channel.changes
    for (let index = 0; index < EXPRESSION_SIZE; index++) {
      const distance = wanted[index]! - expression[index]!
      if (this.fresh || Math.abs(distance) < 1e-6) expression[index] = wanted[index]!
      else {
        expression[index]! += distance * this.smoothing
        this.settled = false
      }
    }
    tone.pressure = expression[PRESSURE]!
    tone.brightness = expression[BRIGHTNESS]!
    tone.resonance = expression[RESONANCE]!
  }

  private followPitch(): void {
    const { tone, expression } = this
    this.vibrato.advance(this.pitchFrames)
    this.pitchFrames = 0
    tone.bend = expression[BEND]! + VIBRATO_SEMITONES * expression[VIBRATO]! * this.vibrato.value
    this.glide *= this.glideSeconds > tone.seconds ? 1 - tone.seconds / this.glideSeconds : 0
    this.glideSeconds -= tone.seconds
    const semitones = tone.bend + this.glide
    const frequency =
      semitones === 0 ? this.frequency : this.frequency * Math.exp((semitones / 12) * Math.LN2)
    tone.frequency = Math.min(0.45 * this.sampleRate, Math.max(LOWEST_HERTZ, frequency))
  }

  private aimOutput(frames: number): void {
    const { generator, envelope, expression } = this
    const wanted = generator.pan + expression[PAN]!
    const pan = wanted > 1 ? 1 : wanted < -1 ? -1 : wanted
    const loudness = generator.level * this.noteGain * expression[GAIN]! * envelope.level * this.fadeLevel
    // The root keeps the power the same wherever the voice is placed.
    const gain = this.finished ? 0 : pan === 0 ? loudness : loudness / Math.sqrt(1 + pan * pan)
    if (this.fresh) this.gain.reached = envelope.attack > 0 ? 0 : gain
    this.gain.target = gain
    this.gain.begin(frames)
    this.pan.target = pan
    this.pan.begin(this.tone.rampFrames)
  }

  /** Adds what its generator has rendered to an instrument's mid and side signals. */
  mixInto(mid: Float64Array, side: Float64Array, frames: number): void {
    const { mid: ownMid, side: ownSide } = this.generator
    if (!ownMid) return
    const gainStep = this.gain.step
    let gain = this.gain.value
    if (!ownSide && this.pan.isZero) {
      for (let i = 0; i < frames; i++) mid[i]! += ownMid[i]! * (gain += gainStep)
    } else {
      const panStep = this.pan.step
      let pan = this.pan.value
      for (let i = 0; i < frames; i++) {
        gain += gainStep
        pan += panStep
        const width = ownSide ? ownSide[i]! : 0
        mid[i]! += gain * (ownMid[i]! + pan * width)
        side[i]! += gain * (width + pan * ownMid[i]!)
      }
      this.pan.value = pan
    }
    this.gain.value = gain
  }
}
