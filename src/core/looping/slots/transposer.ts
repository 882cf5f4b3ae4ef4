import type { Gesture, KeyGesture, ToneGesture } from '../../model/pattern/gesture'
import { targetKey, type ControlTarget } from '../../model/pattern/target'
import type { SlotData } from '../../model/set/slot'
import type { Instruments } from '../../model/sound/instruments'
import { MAX_TRANSPOSE, transposed, transposeOf } from '../../model/transpose'
import { SmallMap } from '../../util/small-map'
import { keyNumber, type PlayerOutput } from '../looper/player-output'

const MIDDLE_C = 60

type Key = Pick<KeyGesture, 'midiChannel' | 'pitch'>

/** The transpose that a key sets: its distance from middle C, less any octaves that are out of range. */
export function transposeOfKey(pitch: number): number {
  let transpose = pitch - MIDDLE_C
  while (Math.abs(transpose) > MAX_TRANSPOSE) transpose -= 12 * Math.sign(transpose)
  return transpose
}

/**
 * Applies a slot's transpose to what its loop plays, and takes it off what the loop records, which therefore comes
 * back as it was played. A note keeps the pitch that it began with until it ends.
 */
export class Transposer implements PlayerOutput {
  /** By stored key, the pitch that each note sounds at. */
  private readonly sounding = new SmallMap<number>()
  /** By sounding key, the stored key that holds it. */
  private readonly sources = new SmallMap<number>()
  /** By stored key, where a key's pressure was last sent. */
  private readonly pressures = new Map<number, ControlTarget>()
  /** By played key, the pitch under which its latest note was stored. */
  private readonly recorded = new Map<number, number>()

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
      if (target.kind !== 'polyPressure') return gesture
      const number = this.storedPitch({ midiChannel: target.midiChannel, pitch: target.number })
      return { ...gesture, target: { ...target, number } }
    }
    if (gesture.type === 'noteOn') this.recorded.set(keyNumber(gesture), this.moved(gesture, -1))
    const pitch = this.storedPitch(gesture)
    return pitch === gesture.pitch ? gesture : { ...gesture, pitch }
  }

  key(gesture: KeyGesture, endDueNotes?: () => void): void {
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
    if (target.kind !== 'polyPressure') return this.output.control(target, value, restored)
    const key = { midiChannel: target.midiChannel, pitch: target.number }
    const sent = { ...target, number: this.sounding.get(keyNumber(key)) ?? this.moved(key, 1) }
    const last = this.pressures.get(keyNumber(key))
    if (last && targetKey(last) !== targetKey(sent)) this.output.releaseControl(last)
    this.pressures.set(keyNumber(key), sent)
    this.output.control(sent, value, restored)
  }

  releaseControl(target: ControlTarget, home?: number): void {
    if (target.kind !== 'polyPressure') return this.output.releaseControl(target, home)
    const key = keyNumber({ midiChannel: target.midiChannel, pitch: target.number })
    this.output.releaseControl(this.pressures.get(key) ?? target)
    this.pressures.delete(key)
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
