import type { EngineEvent, Emitter } from '../../model/events/events'
import { CC, STATUS } from '../../model/midi/message'
import { clamp } from '../../util/numbers'
import { frequencyOfKey, pitchOfFrequency, type Tuning } from '../../model/sound/tuning'
import { MidiChannels, type MidiChannel } from './midi-channels'
import { NO_CHANNEL } from './voice'
import type { Polyphony } from './polyphony'

const EVERY_KEY = -1
const MOST_AMPLITUDE = 4

/** Turns one instrument's MIDI messages and timed notes into notes that are held and let go. */
export class NoteInput {
  tuning: Tuning | null = null
  /** The frames rendered so far, by which timed notes end. */
  frame = 0
  private readonly channels = new MidiChannels()

  constructor(
    private readonly polyphony: Polyphony,
    private readonly sampleRate: number,
  ) {}

  midi(bytes: readonly number[]): void {
    const status = bytes[0] ?? 0
    const first = (bytes[1] ?? 0) & 0x7f
    const second = (bytes[2] ?? 0) & 0x7f
    const kind = status & 0xf0
    const channel = this.channels.of(status)
    if (kind === STATUS.noteOn && second > 0) this.keyDown(channel, first, second)
    else if (kind === STATUS.noteOff || kind === STATUS.noteOn) this.keyUp(channel, first)
    else if (kind === STATUS.polyPressure) this.press(channel, first, second)
    else if (kind === STATUS.cc && first === CC.allSoundOff) this.polyphony.silence(channel)
    // The mode messages above it end the notes too.
    else if (kind === STATUS.cc && first >= CC.allNotesOff) this.keyUp(channel, EVERY_KEY)
    else if (kind === STATUS.cc || kind === STATUS.pressure || kind === STATUS.bend)
      this.channels.control(status, first, second)
    this.endDueNotes()
  }

  timedNote({ frequency, amplitude, duration, from }: EngineEvent & { type: 'note' }): void {
    if (!(frequency > 0 && amplitude > 0 && duration >= 0)) return
    this.endDueNotes()
    const note = this.polyphony.newNote()
    note.frequency = playable(frequency)
    note.key = clamp(Math.round(pitchOfFrequency(note.frequency)), 0, 127)
    note.velocity = Math.min(amplitude, 1)
    note.gain = Math.min(amplitude, MOST_AMPLITUDE)
    note.pressure = 0
    note.channel = NO_CHANNEL
    note.down = true
    note.from = from
    // A frame early, so that a note which lasts until the next never overlaps it through rounding.
    note.endFrame = this.frame + Math.max(1, Math.round(duration * this.sampleRate) - 1)
    this.polyphony.play(note)
  }

  release(from: Emitter): void {
    const { notes } = this.polyphony
    for (let index = 0; index < notes.count; index++)
      if (notes.at(index).from === from) notes.at(index).down = false
    this.endDueNotes()
  }

  /** Ends the notes that neither a key, the pedal nor their duration holds any longer. */
  endDueNotes(): void {
    const { notes } = this.polyphony
    // Oldest first: a mono voice must not fall back on a note that ends at the same moment.
    for (let index = 0; index < notes.count;) {
      const note = notes.at(index)
      if (note.endFrame <= this.frame || (!note.down && !note.channel.sustaining)) this.polyphony.end(index)
      else index++
    }
  }

  silence(): void {
    this.polyphony.silence(null)
    this.channels.letGo()
  }

  reset(): void {
    this.silence()
    this.channels.reset()
  }

  private keyDown(channel: MidiChannel, key: number, velocity: number): void {
    const { notes } = this.polyphony
    // A key that is struck again replaces its note, so none piles up under the pedal or waits for a second note-off.
    for (let index = 0; index < notes.count; index++)
      if (notes.at(index).channel === channel && notes.at(index).key === key) notes.at(index).endFrame = 0
    this.endDueNotes()
    const note = this.polyphony.newNote()
    note.frequency = playable(frequencyOfKey(this.tuning, key))
    note.key = key
    note.velocity = velocity / 127
    note.gain = note.velocity * (0.3 + 0.7 * note.velocity)
    note.pressure = 0
    note.channel = channel
    note.down = true
    note.from = null
    note.endFrame = Infinity
    this.polyphony.play(note)
  }

  private keyUp(channel: MidiChannel, key: number): void {
    const { notes } = this.polyphony
    for (let index = 0; index < notes.count; index++) {
      const note = notes.at(index)
      if (key === EVERY_KEY ? channel.governs(note.channel) : note.channel === channel && note.key === key)
        note.down = false
    }
  }

  private press(channel: MidiChannel, key: number, pressure: number): void {
    const { notes } = this.polyphony
    for (let index = 0; index < notes.count; index++) {
      const note = notes.at(index)
      if (note.channel === channel && note.key === key) note.pressure = pressure / 127
    }
    channel.changes++
  }
}

/** A tuning with a huge or tiny period can overflow. */
function playable(frequency: number): number {
  return clamp(frequency || 0, 1, 100_000)
}
