import { SmallMap } from '../../util/small-map'
import { CC, isNoteOff, isNoteOn, isSelector, noteOffFor, STATUS, statusOf, type MidiBytes } from './message'
import { isAtRest, releaseOf, releasesKey, unpackRelease } from './release'

/**
 * What the messages so far have left in force on one MIDI channel of one destination. `Held` knows only how to let
 * go; this keeps velocities, values and their order, so that a new synthesiser can be brought to the same state.
 */
export class ChannelState {
  private readonly keys = new SmallMap<MidiBytes>()
  /** Note-ons whose key is up, but which the sustain pedal holds. */
  private readonly sustained = new SmallMap<MidiBytes>()
  /** In the order last sent, which keeps a bank before its program and a high byte before its low. */
  private readonly controls = new SmallMap<MidiBytes>()
  /** The values of NRPNs and RPNs, each behind its own selectors. */
  private readonly parameters = new Map<string, MidiBytes[]>()
  private lastSelector = 0

  observe(bytes: MidiBytes): void {
    const type = statusOf(bytes)
    const number = bytes[1]!
    if (isNoteOn(bytes)) {
      this.sustained.delete(number)
      this.keys.set(number, bytes)
    } else if (isNoteOff(bytes)) {
      const noteOn = this.keys.get(number)
      if (noteOn && (this.control(CC.sustain)?.[2] ?? 0) >= 64) this.sustained.set(number, noteOn)
      this.keys.delete(number)
    } else if (type === STATUS.cc) this.observeControl(number, bytes)
    else this.keep(bytes)
  }

  /** For a control whose number MIDI reserves. */
  keep(bytes: MidiBytes): void {
    this.controls.set(controlKey(bytes), bytes)
  }

  holdsKey(pitch: number): boolean {
    return this.keys.get(pitch) !== undefined
  }

  get holdsNotes(): boolean {
    return this.keys.size + this.sustained.size > 0
  }

  forgetNotes(): void {
    this.keys.clear()
    this.sustained.clear()
  }

  /** The messages that bring a silent instrument to this state. */
  restate(): MidiBytes[] {
    return [
      ...[...this.parameters.values()].flat(),
      ...this.controls.values(),
      ...this.sustained.values().flatMap((noteOn) => [noteOn, noteOffFor(noteOn)]),
      ...this.keys.values(),
    ]
  }

  /** The messages that let go of every key and sprung control. */
  releases(): MidiBytes[] {
    const noteOffs = this.keys.values().map(noteOffFor)
    const rests = this.controls.values().flatMap((bytes) => {
      const rest = restingMessage(bytes)
      return rest && !isAtRest(bytes) ? [rest] : []
    })
    return [...noteOffs, ...rests]
  }

  private observeControl(number: number, bytes: MidiBytes): void {
    if ((number === CC.data || number === CC.dataFine) && this.lastSelector) {
      const selectors = [this.lastSelector | 1, this.lastSelector & ~1]
      const messages = selectors.map((selector) => this.control(selector)).filter((found) => !!found)
      this.parameters.set(`${number}:${messages.join()}`, [...messages, bytes])
    } else if (number === CC.resetControllers) {
      // Volume, pan, the program and the sound controllers outlast a reset.
      for (const sent of this.controls.values()) if (isReset(sent)) this.controls.delete(controlKey(sent))
      this.sustained.clear()
    } else if (number >= CC.allSoundOff) {
      if (number !== CC.localControl) this.forgetNotes()
    } else if (number !== CC.increment && number !== CC.decrement) {
      if (isSelector(number)) this.lastSelector = number
      if (number === CC.sustain && bytes[2]! < 64) this.sustained.clear()
      this.keep(bytes)
    }
  }

  private control(number: number): MidiBytes | undefined {
    return this.controls.get(controlKey([STATUS.cc, number]))
  }
}

function controlKey(bytes: MidiBytes): number {
  const type = statusOf(bytes)
  return (type << 8) | (type === STATUS.cc || type === STATUS.polyPressure ? bytes[1]! : 0)
}

function isReset(bytes: MidiBytes): boolean {
  const number = bytes[1]!
  const isResetControl = number === CC.modulation || number === CC.expression || isSelector(number)
  return restingMessage(bytes) !== undefined || (statusOf(bytes) === STATUS.cc && isResetControl)
}

/** What returns a sprung control to rest; undefined for a key, and for a control that stays where it is put. */
export function restingMessage(bytes: MidiBytes): MidiBytes | undefined {
  const release = releaseOf(bytes)
  return release === undefined || releasesKey(release) ? undefined : unpackRelease(release)
}
