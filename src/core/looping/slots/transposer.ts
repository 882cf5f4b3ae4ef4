import { CC } from '../../model/midi/message'
import type { Gesture, KeyGesture, ToneGesture } from '../../model/pattern/gesture'
import type { ControlLane } from '../../model/pattern/pattern'
import { portOfTarget, targetKey, type ControlTarget } from '../../model/pattern/target'
import type { SlotData } from '../../model/set/slot'
import type { InstrumentId, Instruments } from '../../model/sound/instruments'
import { MIDDLE_C } from '../../model/sound/tuning'
import { MAX_TRANSPOSE, playsDrums, transposed, transposeOf } from '../../model/transpose'
import { SmallMap } from '../../util/small-map'
import type { Player } from '../looper/player'
import { keyNumber, type PlayerOutput } from '../looper/player-output'

/** A note with less than this left keeps its pitch, so that a change just ahead of the beat makes no blip. */
const WORTH_MOVING_SECONDS = 0.1

type Key = Pick<KeyGesture, 'midiChannel' | 'pitch'>

interface SentValue {
  readonly target: ControlTarget
  readonly value: number
}

/** The transpose that a key sets: its distance from middle C, less any octaves that are out of range. */
export function transposeOfKey(pitch: number): number {
  let transpose = pitch - MIDDLE_C
  while (Math.abs(transpose) > MAX_TRANSPOSE) transpose -= 12 * Math.sign(transpose)
  return transpose
}

/**
 * Applies a slot's transpose to what its loop plays, and takes it off what the loop records, which therefore comes
 * back as it was played. When the transpose changes, the notes that sound are struck again at their new pitch.
 */
export class Transposer implements PlayerOutput {
  /** By stored key, the pitch that each note sounds at. */
  private readonly sounding = new SmallMap<number>()
  /** By sounding key, the stored key that holds it. */
  private readonly sources = new SmallMap<number>()
  /** By stored key, a key's pressure as it was last sent. */
  private readonly pressures = new Map<number, SentValue>()
  /** By MIDI channel, where the loop has the sustain pedal. */
  private readonly pedals = new Map<number, SentValue>()
  /** By played key, the pitch under which its latest note was stored. */
  private readonly recorded = new Map<number, number>()
  private followed = 0
  private endDueNotes: (() => void) | undefined

  constructor(
    private readonly settings: () => SlotData,
    private readonly output: PlayerOutput,
    private readonly instruments: () => Instruments,
  ) {}

  toStored(gesture: Gesture): Gesture {
    if (gesture.type === 'data') return gesture
    if (gesture.type === 'tone') return this.retuned(gesture, -1)
    if (gesture.type === 'control') {
      const { target } = gesture
      if (target.kind !== 'polyPressure' || target.port) return gesture
      const number = this.storedPitch({ midiChannel: target.midiChannel, pitch: target.number })
      return { ...gesture, target: { ...target, number } }
    }
    if (gesture.type === 'noteOn') this.recorded.set(keyNumber(gesture), this.moved(gesture, -1))
    const pitch = this.storedPitch(gesture)
    return pitch === gesture.pitch ? gesture : { ...gesture, pitch }
  }

  /** After a change of the transpose, moves what the player is sounding. */
  moveSounding(player: Player): void {
    const settings = this.settings()
    if (settings.transpose === this.followed) return
    this.followed = settings.transpose
    const isPitched = (midiChannel: number, instrument: InstrumentId | null = null): boolean =>
      !playsDrums(settings.destination, { midiChannel, instrument }, this.instruments())
    const { keys, tones } = player.lasting(WORTH_MOVING_SECONDS)

    const moving = keys.filter((key) => this.sounding.get(keyNumber(key)) !== this.moved(key, 1))
    // All end before any begins, since one may move to where another is.
    for (const key of moving) this.key({ ...key, type: 'noteOff', velocity: 0 })
    // The pedal would keep the old pitches sounding.
    for (const [midiChannel, { target, value }] of this.pedals)
      if (value > 0 && isPitched(midiChannel))
        for (const depth of [0, value]) this.output.control(target, depth, false)
    for (const key of moving) {
      this.key(key, this.endDueNotes)
      const pressure = this.pressures.get(keyNumber(key))
      if (pressure) this.press(key, pressure.value, true)
    }

    const movingTones = tones.filter(({ instrument }) => isPitched(1, instrument))
    if (movingTones.length > 0) this.releaseTones()
    for (const tone of movingTones) this.tone(tone)
  }

  key(gesture: KeyGesture, endDueNotes?: () => void): void {
    this.endDueNotes ??= endDueNotes
    const stored = keyNumber(gesture)
    const pitch = gesture.type === 'noteOn' ? this.moved(gesture, 1) : this.sounding.get(stored)
    if (pitch === undefined) return
    const sent = pitch === gesture.pitch ? gesture : { ...gesture, pitch }
    const earlier = this.sources.get(keyNumber(sent))
    if (earlier !== undefined) this.sounding.delete(earlier)
    if (gesture.type === 'noteOff') this.sources.delete(keyNumber(sent))
    else {
      // A change of transpose can bring a note to a pitch that another still holds, and MIDI cannot tell them apart.
      if (earlier !== undefined) this.output.key({ ...sent, type: 'noteOff', velocity: 0 })
      this.sounding.set(stored, pitch)
      this.sources.set(keyNumber(sent), stored)
    }
    this.output.key(sent, endDueNotes)
  }

  tone(tone: ToneGesture): void {
    this.output.tone(this.retuned(tone, 1))
  }

  releaseTones(): void {
    this.output.releaseTones()
  }

  control(target: ControlTarget, value: number, restored: boolean): void {
    // A control with a port of its own has nothing to do with this slot's notes.
    if (portOfTarget(target)) return this.output.control(target, value, restored)
    if (target.kind === 'polyPressure')
      return this.press({ midiChannel: target.midiChannel, pitch: target.number }, value, restored)
    if (target.kind === 'cc' && target.number === CC.sustain)
      this.pedals.set(target.midiChannel, { target, value })
    this.output.control(target, value, restored)
  }

  releaseControl(target: ControlTarget, home?: number): void {
    if (portOfTarget(target)) return this.output.releaseControl(target, home)
    if (target.kind === 'cc' && target.number === CC.sustain) this.pedals.delete(target.midiChannel)
    if (target.kind !== 'polyPressure') return this.output.releaseControl(target, home)
    const key = keyNumber({ midiChannel: target.midiChannel, pitch: target.number })
    this.output.releaseControl(this.pressures.get(key)?.target ?? target)
    this.pressures.delete(key)
  }

  layer(lane: ControlLane, distance: number): void {
    this.output.layer(lane, distance)
  }

  releaseLayer(lane: ControlLane): void {
    this.output.releaseLayer(lane)
  }

  private press(key: Key, value: number, restored: boolean): void {
    const number = this.sounding.get(keyNumber(key)) ?? this.moved(key, 1)
    const target = { kind: 'polyPressure', midiChannel: key.midiChannel, number } as const
    const last = this.pressures.get(keyNumber(key))?.target
    if (last && targetKey(last) !== targetKey(target)) this.output.releaseControl(last)
    this.pressures.set(keyNumber(key), { target, value })
    this.output.control(target, value, restored)
  }

  private storedPitch(key: Key): number {
    return this.recorded.get(keyNumber(key)) ?? this.moved(key, -1)
  }

  private moved({ midiChannel, pitch }: Key, sign: number): number {
    return transposed(
      pitch,
      sign * transposeOf(this.settings(), { midiChannel, instrument: null }, this.instruments()),
    )
  }

  private retuned(tone: ToneGesture, sign: number): ToneGesture {
    const semitones =
      sign * transposeOf(this.settings(), { midiChannel: 1, instrument: tone.instrument }, this.instruments())
    return semitones === 0 ? tone : { ...tone, frequency: tone.frequency * 2 ** (semitones / 12) }
  }
}
