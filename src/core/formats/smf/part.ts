import type { EngineEvent } from '../../model/events/events'
import { channelOf, isNoteOff, isNoteOn, STATUS, statusOf, type MidiBytes } from '../../model/midi/message'
import type { Destination } from '../../model/destination'
import type { SlotData } from '../../model/set/slot'
import { pitchOfFrequency } from '../../model/sound/tuning'
import { GrowingColumn } from '../../util/columns'
import { clamp } from '../../util/numbers'
import { onChannel, packMessage } from '../../model/midi/packed-message'

/** In semitones: a cent. */
const IN_TUNE = 0.01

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
  readonly controllersUsed = new Set<number>()
  detunedNotes = 0
  private noteChannel: number | undefined
  private readonly held = new Set<number>()
  private toneReleases: number[] = []

  constructor(
    readonly name: string,
    readonly destination: Destination | undefined,
    readonly slot: SlotData | undefined,
  ) {}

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
    this.midiChannels.add(channelOf(bytes))
    if (isNoteOn(bytes)) {
      this.noteChannel ??= channelOf(bytes)
      this.held.add(keyOf(bytes))
    } else if (isNoteOff(bytes)) this.held.delete(keyOf(bytes))
    else if (statusOf(bytes) === STATUS.cc) this.controllersUsed.add(bytes[1]!)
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

  /** For when it is complete. */
  moveTo(midiChannel: number): void {
    const codes = this.codes.view()
    codes.set(codes.map((code) => (code < 0 ? code : onChannel(code, midiChannel))))
    this.midiChannels.clear()
    this.midiChannels.add((this.noteChannel = midiChannel))
  }

  private add(time: number, code: number): void {
    this.times.push(time)
    this.codes.push(code)
  }
}

function keyOf(bytes: MidiBytes): number {
  return channelOf(bytes) * 128 + bytes[1]!
}
