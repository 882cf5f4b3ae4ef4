import type { EngineEvent, Emitter } from '../../model/events/events'
import { CC, STATUS } from '../../model/midi/message'
import { clamp } from '../../util/numbers'
import { frequencyOfKey, pitchOfFrequency, type Tuning } from '../../model/sound/tuning'
import { MidiChannels, type MidiChannel } from './midi-channels'
import type { Pool } from './pool'
import { NO_CHANNEL, type VoiceNote } from './voice'

const EVERY_KEY = -1
const MOST_AMPLITUDE = 4

/** What gives notes their voices. */
export interface NotePlayer {
  /** Those that are held, by a key, a pedal or their own duration. */
  readonly notes: Pool<VoiceNote>
  /** Whether the sostenuto pedal holds its notes. */
  readonly hasSostenuto?: boolean
  play(note: VoiceNote): void
  /** Lets go of the note at this index of `notes`. */
  end(index: number): void
  /** Fades out the voices of one channel and its MPE members, or all of them. */
  silence(channel: MidiChannel | null): void
  /** The channel has had a program change. */
  prepare?(channel: MidiChannel): void
}

/** Turns one instrument's MIDI messages and timed notes into notes that are held and let go. */
export class NoteInput {
  tuning: Tuning | null = null
  /** The frames rendered so far, by which timed notes end. */
  frame = 0
  readonly channels = new MidiChannels()

  constructor(
    private readonly polyphony: NotePlayer,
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
    else if (kind >= STATUS.cc && kind <= STATUS.bend) {
      if (kind === STATUS.cc && first === CC.sostenuto && second >= 64) this.catchNotes(channel)
      this.channels.control(status, first, second)
      if (kind === STATUS.program) this.polyphony.prepare?.(channel)
    }
    this.endDueNotes()
  }

  timedNote({ frequency, amplitude, duration, from }: EngineEvent & { type: 'note' }): void {
    if (!(frequency > 0 && amplitude > 0 && duration >= 0)) return
    this.endDueNotes()
    const note = this.newNote()
    note.frequency = playable(frequency)
    note.key = clamp(Math.round(pitchOfFrequency(note.frequency)), 0, 127)
    note.velocity = Math.min(amplitude, 1)
    note.gain = Math.min(amplitude, MOST_AMPLITUDE)
    note.channel = NO_CHANNEL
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
      note.caught &&= note.channel.catching
      const isHeld = note.down || note.caught || note.channel.sustaining
      if (note.endFrame <= this.frame || !isHeld) this.polyphony.end(index)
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

  private newNote(): VoiceNote {
    if (this.polyphony.notes.isFull) this.polyphony.end(0)
    const note = this.polyphony.notes.take()
    note.pressure = 0
    note.down = true
    note.caught = false
    return note
  }

  private catchNotes(channel: MidiChannel): void {
    const { notes, hasSostenuto } = this.polyphony
    if (!hasSostenuto || channel.catching) return
    for (let index = 0; index < notes.count; index++) {
      const note = notes.at(index)
      if (note.down && channel.governs(note.channel)) note.caught = true
    }
  }

  private keyDown(channel: MidiChannel, key: number, velocity: number): void {
    const { notes } = this.polyphony
    // A key that is struck again replaces its note, so none piles up under the pedal or waits for a second note-off.
    let caught = false
    for (let index = 0; index < notes.count; index++) {
      const earlier = notes.at(index)
      if (earlier.channel !== channel || earlier.key !== key) continue
      earlier.endFrame = 0
      caught = earlier.caught
    }
    this.endDueNotes()
    const note = this.newNote()
    note.caught = caught
    note.frequency = playable(frequencyOfKey(this.tuning, key))
    note.key = key
    note.velocity = velocity / 127
    note.gain = note.velocity * (0.3 + 0.7 * note.velocity)
    note.channel = channel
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
