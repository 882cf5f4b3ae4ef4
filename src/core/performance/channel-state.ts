import { BEND_CENTRE, isPedal } from '../pattern/target'

type Message = readonly number[]

const NOTE_OFF = 0x80
const NOTE_ON = 0x90
const POLY_PRESSURE = 0xa0
const CONTROL = 0xb0
const PRESSURE = 0xd0
const BEND = 0xe0

const SUSTAIN = 64
const RESET_CONTROLLERS = 121
const LOCAL_CONTROL = 122
const isDataEntry = (number: number): boolean => number === 6 || number === 38
const isDataStep = (number: number): boolean => number === 96 || number === 97
const isSelector = (number: number): boolean => number >= 98 && number <= 101
const isChannelMode = (number: number): boolean => number >= 120

export function isNoteOn(bytes: Message): boolean {
  return (bytes[0]! & 0xf0) === NOTE_ON && bytes[2]! > 0
}

export function isNoteOff(bytes: Message): boolean {
  const type = bytes[0]! & 0xf0
  return type === NOTE_OFF || (type === NOTE_ON && bytes[2] === 0)
}

/** What the messages so far have left in force on one MIDI channel of one destination. */
export class ChannelState {
  private readonly keys = new Map<number, Message>()
  /** Note-ons whose key is up, but which the sustain pedal holds. */
  private readonly sustained = new Map<number, Message>()
  /** In the order last sent, which keeps a bank before its program and a high byte before its low. */
  private readonly controls = new Map<number, Message>()
  /** The values of NRPNs and RPNs, each behind its own selectors. */
  private readonly parameters = new Map<string, Message[]>()
  private lastSelector = 0

  /** `channel` is the low half of a status byte. */
  constructor(private readonly channel: number) {}

  observe(bytes: Message): void {
    const type = bytes[0]! & 0xf0
    const number = bytes[1]!
    if (isNoteOn(bytes)) {
      this.sustained.delete(number)
      this.keys.set(number, bytes)
    } else if (isNoteOff(bytes)) {
      const noteOn = this.keys.get(number)
      if (noteOn && (this.control(SUSTAIN)?.[2] ?? 0) >= 64) this.sustained.set(number, noteOn)
      this.keys.delete(number)
    } else if (type === CONTROL) this.observeControl(number, bytes)
    else this.remember(type === POLY_PRESSURE ? (type << 8) | number : type << 8, bytes)
  }

  holdsKey(pitch: number): boolean {
    return this.keys.has(pitch)
  }

  get holdsNotes(): boolean {
    return this.keys.size + this.sustained.size > 0
  }

  forgetNotes(): void {
    this.keys.clear()
    this.sustained.clear()
  }

  /** The messages that bring a silent instrument to this state. */
  restate(): Message[] {
    return [
      ...[...this.parameters.values()].flat(),
      ...this.controls.values(),
      ...[...this.sustained].flatMap(([pitch, noteOn]) => [noteOn, this.noteOff(pitch)]),
      ...this.keys.values(),
    ]
  }

  /** The messages that let go of every key and sprung control. */
  releases(): Message[] {
    const noteOffs = [...this.keys.keys()].map((pitch) => this.noteOff(pitch))
    const rests = [...this.controls.values()].flatMap((bytes) => {
      const rest = restingMessage(bytes)
      return rest?.some((byte, index) => byte !== bytes[index]) ? [rest] : []
    })
    return [...noteOffs, ...rests]
  }

  private observeControl(number: number, bytes: Message): void {
    if (isDataEntry(number) && this.lastSelector) {
      const selectors = [this.lastSelector | 1, this.lastSelector & ~1]
      const messages = selectors.map((selector) => this.control(selector)).filter((found) => !!found)
      this.parameters.set(`${number}:${messages.join()}`, [...messages, bytes])
    } else if (number === RESET_CONTROLLERS) {
      this.controls.clear()
      this.sustained.clear()
    } else if (isChannelMode(number)) {
      if (number !== LOCAL_CONTROL) this.forgetNotes()
    } else if (!isDataStep(number)) {
      if (isSelector(number)) this.lastSelector = number
      if (number === SUSTAIN && bytes[2]! < 64) this.sustained.clear()
      this.remember((CONTROL << 8) | number, bytes)
    }
  }

  private remember(key: number, bytes: Message): void {
    this.controls.delete(key)
    this.controls.set(key, bytes)
  }

  private control(number: number): Message | undefined {
    return this.controls.get((CONTROL << 8) | number)
  }

  private noteOff(pitch: number): Message {
    return [NOTE_OFF | this.channel, pitch, 0]
  }
}

/** Undefined for a control that stays where it is put. */
export function restingMessage([status = 0, number = 0]: Message): Message | undefined {
  const type = status & 0xf0
  if (type === BEND) return [status, BEND_CENTRE & 0x7f, BEND_CENTRE >> 7]
  if (type === PRESSURE) return [status, 0]
  const isSprung = type === CONTROL ? isPedal({ kind: 'cc', midiChannel: 1, number }) : type === POLY_PRESSURE
  return isSprung ? [status, number, 0] : undefined
}
