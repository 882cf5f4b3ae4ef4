import { RELEASED_BY_NOTE_ON, type ControlGesture, type KeyGesture } from '../pattern/gesture'
import { restValue, targetKey, type MidiControl } from '../pattern/target'
import { clamp } from '../util/numbers'
import {
  CC,
  channelOf,
  fourteenBits,
  isChannelMessage,
  isSelector,
  isValidMessage,
  STATUS,
  statusOf,
  type MidiBytes,
} from './message'
import { ParameterSelection, type SelectedParameter } from './parameter-selection'

export interface MidiControlGesture extends ControlGesture {
  readonly target: MidiControl
}
export type MidiGesture = KeyGesture | MidiControlGesture

const DEFAULT_RELEASE_VELOCITY = 64
/** Where a parameter is taken to be when it is stepped before it was ever set. */
const UNKNOWN_PARAMETER_VALUE = 64

/** Turns one device's messages into gestures. System messages and malformed ones give none. */
export class MidiDecoder {
  private readonly channels: (ChannelDecoder | undefined)[] = []

  decode(bytes: MidiBytes): MidiGesture[] {
    if (!isValidMessage(bytes) || !isChannelMessage(bytes)) return []
    const midiChannel = channelOf(bytes)
    return (this.channels[midiChannel] ??= new ChannelDecoder(midiChannel)).decode(bytes)
  }
}

class ChannelDecoder {
  private readonly selection = new ParameterSelection()
  private readonly parameterValues = new Map<string, number>()
  /** How many note-ons of each pitch still wait for their release. */
  private readonly heldNotes = new Uint16Array(128)
  private readonly sprungControls = new Map<number, MidiControl>()
  private previousCc = -1

  constructor(private readonly midiChannel: number) {}

  decode(bytes: MidiBytes): MidiGesture[] {
    const { midiChannel } = this
    const first = bytes[1]!
    const second = bytes[2]!
    switch (statusOf(bytes)) {
      case STATUS.noteOn:
        if (second === 0) return [this.noteOff(first, RELEASED_BY_NOTE_ON)]
        this.heldNotes[first]!++
        return [{ type: 'noteOn', midiChannel, pitch: first, velocity: second }]
      case STATUS.noteOff:
        return [this.noteOff(first, second)]
      case STATUS.cc:
        return this.controlChange(first, second)
      case STATUS.polyPressure:
        return [this.control({ kind: 'polyPressure', midiChannel, number: first }, second)]
      case STATUS.program:
        return [this.control({ kind: 'program', midiChannel }, first)]
      case STATUS.pressure:
        return [this.control({ kind: 'pressure', midiChannel }, first)]
      default:
        return [this.control({ kind: 'bend', midiChannel }, fourteenBits(bytes))]
    }
  }

  private controlChange(number: number, value: number): MidiGesture[] {
    const repeated = number === this.previousCc
    this.previousCc = number
    if (number >= CC.allSoundOff) return this.channelMode(number)
    if (isSelector(number)) {
      this.selection.select(number, value)
      // The same selector again and again, with no value between, is a plain knob that happens to use that number.
      if (!repeated) return []
      this.selection.current = null
    }
    const parameter = this.selection.current
    const entry = parameter && this.dataEntry(parameter, number, value)
    return [entry ?? this.control({ kind: 'cc', midiChannel: this.midiChannel, number }, value)]
  }

  /** Steps become absolute values, so that a loop of them does not creep. */
  private dataEntry(parameter: SelectedParameter, number: number, value: number): MidiGesture | undefined {
    const target = { ...parameter, midiChannel: this.midiChannel }
    if (number === CC.dataFine) return this.control({ ...target, kind: `${parameter.kind}Fine` }, value)
    if (number !== CC.data && number !== CC.increment && number !== CC.decrement) return undefined
    const key = targetKey(target)
    const before = this.parameterValues.get(key) ?? UNKNOWN_PARAMETER_VALUE
    const after = number === CC.data ? value : clamp(before + (number === CC.increment ? 1 : -1), 0, 127)
    this.parameterValues.set(key, after)
    return this.control(target, after)
  }

  /** A mode message would silence every other source on replay, so it becomes the releases that it stands for. */
  private channelMode(number: number): MidiGesture[] {
    if (number === CC.localControl) return []
    if (number === CC.resetControllers) {
      this.selection.current = null
      return [...this.sprungControls.values()].map((target) => this.control(target, restValue(target)!))
    }
    const releases: MidiGesture[] = []
    for (let pitch = 0; pitch < this.heldNotes.length; pitch++) {
      while (this.heldNotes[pitch]! > 0) releases.push(this.noteOff(pitch, DEFAULT_RELEASE_VELOCITY))
    }
    return releases
  }

  private noteOff(pitch: number, velocity: number): KeyGesture {
    if (this.heldNotes[pitch]! > 0) this.heldNotes[pitch]!--
    return { type: 'noteOff', midiChannel: this.midiChannel, pitch, velocity }
  }

  private control(target: MidiControl, value: number): MidiControlGesture {
    const rest = restValue(target)
    if (rest === value) this.sprungControls.delete(sprungKey(target))
    else if (rest !== undefined) this.sprungControls.set(sprungKey(target), target)
    return { type: 'control', target, value }
  }
}

function sprungKey(target: MidiControl): number {
  if ('number' in target) return target.kind === 'cc' ? target.number : 128 + target.number
  return target.kind === 'bend' ? -1 : -2
}
