import { pitchesOfKeys, programChange, programFor } from '../../formats/general-midi/messages'
import type { Opening } from '../../formats/smf/part'
import { instrumentAt } from '../../model/destination'
import { isStoredController, type EngineEvent, type SoundState } from '../../model/events/events'
import { isChannelMessage, type MidiBytes } from '../../model/midi/message'
import type { Controller, KnobSet } from '../../model/set/set'
import {
  BUILT_IN_ONLY,
  findInstrument,
  isKit,
  joinInstruments,
  type InstrumentId,
  type Instruments,
} from '../../model/sound/instruments'
import { SILENT_DB } from '../../model/sound/parameter-spec'
import { parameterNamed } from '../../model/sound/parameters'
import { frequencyOfPitch, pitchOfFrequency, type Tuning } from '../../model/sound/tuning'
import { SAME_TIME } from '../../time/timer-queue'
import { clamp } from '../../util/numbers'
import { sameData } from '../../util/objects'
import { MidiInstrument, STATED_WORDS, type StatedWord } from './midi-instrument'
import { isStripShut } from './source'

type EventOf<Type> = Extract<EngineEvent, { type: Type }>

/** In semitones: as far as a note can be from a key and still be rounded to it. */
const FURTHEST_FROM_KEY = 0.49

/** Rewrites the engine's events so that a General MIDI synthesiser sounds as the instruments and the mixer do. */
export class MidiInstruments {
  private readonly inUse = new Map<InstrumentId, MidiInstrument>()
  private readonly values: Record<string, number>
  private instruments: Instruments
  /** Undefined until there is a tuning. */
  private keyPitches: number[] | undefined

  constructor(
    private readonly slots: KnobSet['slots'],
    private readonly stored: readonly Controller[],
    { values, tuning, instruments = BUILT_IN_ONLY }: SoundState,
  ) {
    this.values = { ...values }
    this.instruments = instruments
    if (tuning) this.retune(tuning)
  }

  translate(event: EngineEvent): EngineEvent[] {
    if (event.type === 'value') return this.setValue(event)
    if (event.type === 'instruments') return [event, ...this.changeSounds(event)]
    if (event.type === 'note') return [this.onKey(event)]
    if (event.type === 'tuning') this.retune(event.tuning)
    // The openings have those.
    if (isStoredController(event)) return []
    if (event.type !== 'midi' || !isChannelMessage(event.bytes)) return [event]
    const instrument = this.instrument(instrumentAt(event.to))
    return instrument ? send(event, instrument, instrument.play(event.bytes)) : [event]
  }

  opening(id: InstrumentId | undefined, midiChannels: readonly number[]): Opening | undefined {
    return this.instrument(id)?.opening(midiChannels, this.keyPitches !== undefined)
  }

  private instrument(id: InstrumentId | undefined): MidiInstrument | undefined {
    const settings = findInstrument(this.instruments, id)
    if (!settings) return undefined
    if (!this.inUse.has(settings.id)) {
      const stored = this.stored.filter(({ instrument }) => instrument === id)
      this.inUse.set(id!, new MidiInstrument(settings, (word) => this.valueOf(id!, word), stored))
    }
    return this.inUse.get(settings.id)
  }

  private valueOf(id: InstrumentId, word: StatedWord): number {
    const name = `${id}.${word}`
    const value = this.values[name] ?? parameterNamed(name, this.instruments)?.initial ?? 0
    return word === 'level' && (value <= SILENT_DB || isStripShut(id, this.values, this.instruments))
      ? -Infinity
      : value
  }

  private setValue(event: EventOf<'value'>): EngineEvent[] {
    const { group, word } = parameterNamed(event.channel, this.instruments) ?? {}
    const own = this.instrument(group)
    const stated = word === 'stripMute' ? 'level' : STATED_WORDS.find((each) => each === word)
    if (word !== 'stripSolo' && !(own && stated)) return [event]
    // A gesture is kept even where its instrument has yet to play.
    if (own?.openings.size === 0 && (event.from === 'script' || event.from.startsWith('slot')))
      own.use(this.channelOfNotes(own.settings.id))
    this.values[event.channel] = event.value
    return (stated ? [own!] : [...this.inUse.values()]).flatMap((instrument) =>
      onEachChannel(event, instrument, (midiChannel) => instrument.state(stated ?? 'level', midiChannel)),
    )
  }

  private channelOfNotes(id: InstrumentId): number {
    const slots = this.slots.filter(({ destination }) => instrumentAt(destination) === id)
    const lanes = slots.flatMap(({ pattern }) => pattern?.lanes ?? [])
    return lanes.find((lane) => lane.kind === 'notes')?.midiChannel ?? 1
  }

  private changeSounds(event: EventOf<'instruments'>): EngineEvent[] {
    this.instruments = joinInstruments(event.instruments, this.instruments)
    // A scene's tracks come first, so the program is ahead of a note on its tick.
    const cause: EngineEvent = event.from === 'engine' ? { ...event, from: 'scene' } : event
    return [...this.inUse].flatMap(([id, instrument]) => {
      const before = programFor(instrument.settings)
      const program = programFor((instrument.settings = findInstrument(this.instruments, id)!))
      if (sameData(program, before)) return []
      return onEachChannel(cause, instrument, (midiChannel) => programChange(midiChannel, program))
    })
  }

  private retune(tuning: Tuning | null): void {
    if (tuning || this.keyPitches) this.keyPitches = pitchesOfKeys(tuning)
  }

  /** A script's note has a frequency, and must not be moved by the tuning. So it goes to the key that sounds nearest. */
  private onKey(note: EventOf<'note'>): EngineEvent {
    const { keyPitches } = this
    const instrument = this.instrument(note.instrument)
    instrument?.use(1)
    if (!keyPitches || isKit(instrument?.settings)) return note
    const pitch = pitchOfFrequency(note.frequency)
    const distances = keyPitches.map((each) => Math.abs(pitch - each))
    const key = distances.indexOf(Math.min(...distances))
    return { ...note, frequency: frequencyOfPitch(key + clamp(distances[key] ?? 0, 0, FURTHEST_FROM_KEY)) }
  }
}

function onEachChannel(
  cause: EngineEvent,
  instrument: MidiInstrument,
  messagesFor: (midiChannel: number) => MidiBytes[],
): EngineEvent[] {
  return send(cause, instrument, [...instrument.openings.keys()].flatMap(messagesFor))
}

function send(
  { time, beat, from }: EngineEvent,
  receiver: MidiInstrument,
  messages: MidiBytes[],
): EngineEvent[] {
  const to = { kind: 'instrument', instrument: receiver.settings.id } as const
  if (time < SAME_TIME) for (const bytes of messages) receiver.noteAtStart(bytes)
  return messages.map((bytes) => ({ time, beat, from, type: 'midi', to, bytes }))
}
