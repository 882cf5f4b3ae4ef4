import type { EngineEvent } from '../../model/events/events'
import { channelOf, isNoteOff, isNoteOn, STATUS, statusOf, type MidiBytes } from '../../model/midi/message'
import { instrumentAt, type Destination } from '../../model/destination'
import type { SlotData } from '../../model/set/slot'
import type { InstrumentId } from '../../model/sound/instruments'
import { pitchOfFrequency } from '../../model/sound/tuning'
import { GrowingColumn } from '../../util/columns'
import { clamp } from '../../util/numbers'
import { onChannel, packMessage } from '../../model/midi/packed-message'

/** In semitones: a cent. */
const IN_TUNE = 0.01

/** The messages with which a track begins. */
export interface Opening {
  /** They stand for an instrument's settings in other programs. Knobloop does not read them back. */
  readonly standIns: readonly MidiBytes[]
  readonly controls: readonly MidiBytes[]
}

/** What one source plays on one destination, which becomes a track. */
export class Part {
  /** In seconds. Not quite in order, as a script's note adds its release at once. */
  readonly times = new GrowingColumn()
  /** A packed message, or for a channel's value, −1 − its index in `channelNames`. */
  readonly codes = new GrowingColumn()
  /** One for each negative code. */
  readonly values = new GrowingColumn()
  readonly channelNames = new Map<string, number>()
  readonly midiChannels = new Set<number>()
  readonly noteChannels = new Set<number>()
  readonly controllersUsed = new Set<number>()
  detunedNotes = 0
  opening: Opening = { standIns: [], controls: [] }
  private noteChannel: number | undefined
  private readonly held = new Set<number>()
  private toneReleases: number[] = []

  constructor(
    readonly name: string,
    readonly destination: Destination | undefined,
    readonly slot: SlotData | undefined,
  ) {}

  get instrument(): InstrumentId | undefined {
    return this.destination && instrumentAt(this.destination)
  }

  get holdsNotes(): boolean {
    return this.held.size > 0
  }

  /** The MIDI channel of its notes, which its controller lanes must share to affect them. */
  get midiChannel(): number {
    return (
      this.noteChannel ??
      [...this.midiChannels][0] ??
      (this.destination?.kind === 'port' ? this.destination.midiChannel : null) ??
      1
    )
  }

  message(time: number, bytes: MidiBytes): void {
    this.use(bytes)
    if (isNoteOn(bytes)) {
      this.noteChannels.add(channelOf(bytes))
      this.noteChannel ??= channelOf(bytes)
      this.held.add(keyOf(bytes))
    } else if (isNoteOff(bytes)) this.held.delete(keyOf(bytes))
    this.add(time, packMessage(bytes[0]!, bytes[1]!, bytes[2] ?? 0))
  }

  /** After the end, only the releases of what is still held are wanted. */
  lateMessage(time: number, bytes: MidiBytes): void {
    if (isNoteOff(bytes) && this.held.has(keyOf(bytes))) this.message(time, bytes)
  }

  releaseHeld(time: number): void {
    for (const key of this.held) this.message(time, [STATUS.noteOff | ((key >> 7) - 1), key & 0x7f, 0])
  }

  tone({ time, frequency, amplitude, duration }: Extract<EngineEvent, { type: 'note' }>): void {
    const exact = pitchOfFrequency(frequency)
    const pitch = clamp(Math.round(exact), 0, 127)
    if (Math.abs(exact - pitch) > IN_TUNE) this.detunedNotes++
    this.midiChannels.add((this.noteChannel ??= this.midiChannel))
    this.noteChannels.add(this.noteChannel)
    const channel = this.noteChannel - 1
    this.add(time, packMessage(STATUS.noteOn | channel, pitch, clamp(Math.round(amplitude * 127), 1, 127)))
    this.toneReleases.push(this.times.length)
    this.add(time + duration, packMessage(STATUS.noteOff | channel, pitch, 0))
  }

  cutTones(time: number): void {
    const times = this.times.view()
    for (const index of this.toneReleases) times[index] = Math.min(times[index]!, time)
    this.toneReleases = []
  }

  value(time: number, name: string, value: number): void {
    if (!this.channelNames.has(name)) this.channelNames.set(name, this.channelNames.size)
    this.add(time, -1 - this.channelNames.get(name)!)
    this.values.push(value)
  }

  open(opening: Opening): void {
    this.opening = opening
    for (const bytes of [...opening.standIns, ...opening.controls]) this.use(bytes)
  }

  /** Once it is complete, to other MIDI channels. With no notes of its own, its lanes go with those on `home`. */
  move(places: ReadonlyMap<number | undefined, number>, home: number | undefined): void {
    const codes = this.codes.view()
    codes.set(
      codes.map((code) => (code < 0 ? code : onChannel(code, places.get(((code >> 16) & 0x0f) + 1)!))),
    )
    const moved = (bytes: MidiBytes): MidiBytes =>
      bytes.with(0, statusOf(bytes) | (places.get(channelOf(bytes))! - 1))
    this.opening = { standIns: this.opening.standIns.map(moved), controls: this.opening.controls.map(moved) }
    this.noteChannel = places.get(this.noteChannel ?? home)
    const channels = [...this.midiChannels]
    this.midiChannels.clear()
    for (const channel of channels) this.midiChannels.add(places.get(channel)!)
  }

  private use(bytes: MidiBytes): void {
    this.midiChannels.add(channelOf(bytes))
    if (statusOf(bytes) === STATUS.cc) this.controllersUsed.add(bytes[1]!)
  }

  private add(time: number, code: number): void {
    this.times.push(time)
    this.codes.push(code)
  }
}

function keyOf(bytes: MidiBytes): number {
  return channelOf(bytes) * 128 + bytes[1]!
}
