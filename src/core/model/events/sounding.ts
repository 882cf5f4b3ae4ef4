import type { EngineEvent, EventBody } from './events'
import { ChannelState } from '../midi/channel-state'
import { isChannelMessage, isModeMessage, type MidiBytes } from '../midi/message'
import type { Destination } from '../destination'
import { findInstrument, type Instruments } from '../sound/instruments'

type NoteEvent = Extract<EngineEvent, { type: 'note' }>
type MidiEvent = Extract<EngineEvent, { type: 'midi' }>

interface Receiver {
  readonly to: Destination
  readonly channels: Map<number, ChannelState>
}

/** Bounds the memory that a script's flood of long notes can take. */
const MAX_NOTES = 1024

/** Follows a stream of events, and knows which notes, pedals and controller values it has left in force. */
export class Sounding {
  private readonly instruments = new Map<string, Receiver>()
  private readonly ports = new Map<string, Receiver>()
  private notes: NoteEvent[] = []

  /** `isPlainCc` tells a device's own controls from mode messages. Without it, those to a port are passed over. */
  constructor(private readonly isPlainCc?: (to: Destination, bytes: MidiBytes) => boolean) {}

  observe(event: EngineEvent): void {
    if (event.type === 'midi') this.observeMidi(event)
    else if (event.type === 'note') this.addNote(event)
    else if (event.type === 'release') this.notes = this.notes.filter((note) => note.from !== event.from)
    else if (event.type === 'instruments' && event.from !== 'audition') this.keepOnly(event.instruments)
    else if (event.type === 'silence' || event.type === 'reset') {
      this.notes = []
      for (const { channels } of this.instruments.values()) channels.forEach((state) => state.forgetNotes())
      if (event.type === 'reset') for (const receivers of [this.instruments, this.ports]) receivers.clear()
    }
  }

  /** Another port has become the main output, and has been sent none of what the last one was. */
  forgetMainOutput(): void {
    this.ports.delete('')
  }

  /** Whether the key that a note-off names is down. */
  holdsKey(noteOff: MidiEvent): boolean {
    return this.channelOf(noteOff)?.holdsKey(noteOff.bytes[1]!) ?? false
  }

  holdsNotesAt(time: number): boolean {
    return (
      this.notesAt(time).length > 0 ||
      this.receivers().some(({ channels }) => [...channels.values()].some((state) => state.holdsNotes))
    )
  }

  /** The events that start it all again at `time`, with what is left of each timed note. */
  restate(time: number, beat: number): EngineEvent[] {
    const midi = this.messages((state) => state.restate())
    return [
      ...midi.map((body): EngineEvent => ({ time, beat, from: 'engine', ...body })),
      ...this.notesAt(time).map((note) => ({
        ...note,
        time,
        beat,
        duration: note.time + note.duration - time,
      })),
    ]
  }

  midiReleases(): EventBody[] {
    return this.messages((state) => state.releases())
  }

  /** The events that let go of everything at `time`. */
  releases(time: number, beat: number): EngineEvent[] {
    const sources = new Set(this.notesAt(time).map((note) => note.from))
    return [
      ...this.midiReleases().map((body): EngineEvent => ({ time, beat, from: 'engine', ...body })),
      ...[...sources].map((from): EngineEvent => ({ time, beat, from, type: 'release' })),
    ]
  }

  private observeMidi(event: MidiEvent): void {
    const { to, bytes } = event
    const isPlain = to.kind === 'port' && isModeMessage(bytes) ? this.isPlainCc?.(to, bytes) : false
    if (isPlain) this.channelOf(event)!.keep(bytes)
    else if (isPlain === false) this.channelOf(event)?.observe(bytes)
  }

  private keepOnly(instruments: Instruments): void {
    for (const id of this.instruments.keys())
      if (!findInstrument(instruments, id)) this.instruments.delete(id)
  }

  private addNote(note: NoteEvent): void {
    if (this.notes.push(note) > MAX_NOTES) this.notes = this.notesAt(note.time).slice(-MAX_NOTES / 2)
  }

  private notesAt(time: number): NoteEvent[] {
    return this.notes.filter((note) => note.time + note.duration > time)
  }

  private receivers(): Receiver[] {
    return [...this.instruments.values(), ...this.ports.values()]
  }

  private messages(select: (state: ChannelState) => MidiBytes[]): EventBody[] {
    return this.receivers().flatMap(({ to, channels }) =>
      [...channels.values()].flatMap(select).map((bytes): EventBody => ({ type: 'midi', to, bytes })),
    )
  }

  /** Undefined for a system message, which has no channel. */
  private channelOf({ to, bytes }: MidiEvent): ChannelState | undefined {
    if (!isChannelMessage(bytes)) return undefined
    const receivers = to.kind === 'port' ? this.ports : this.instruments
    const name = to.kind === 'port' ? to.port : to.instrument
    let receiver = receivers.get(name)
    if (!receiver) receivers.set(name, (receiver = { to, channels: new Map() }))
    const channel = bytes[0]! & 0x0f
    let state = receiver.channels.get(channel)
    if (!state) receiver.channels.set(channel, (state = new ChannelState()))
    return state
  }
}
