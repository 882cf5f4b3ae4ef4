import { RELEASED_BY_NOTE_ON, type ControlGesture, type KeyGesture } from '../pattern/gesture'
import { targetKey, type MidiControl } from '../pattern/target'
import { clamp } from '../../util/numbers'
import { Held } from './held'
import {
  CC,
  channelOf,
  fourteenBits,
  isChannelMessage,
  isDataEntry,
  isSelector,
  isValidMessage,
  STATUS,
  statusOf,
  type MidiBytes,
} from './message'
import { ParameterSelection, type SelectedParameter } from './parameter-selection'

interface MidiControlGesture extends ControlGesture {
  readonly target: MidiControl
}
export type MidiGesture = KeyGesture | MidiControlGesture

/** Where a parameter is taken to be when it is stepped before it was ever set. */
const UNKNOWN_PARAMETER_VALUE = 64

/** The controllers that "reset all controllers" moves, beside the pedals, bend and pressure that it lets go of. */
export const VALUES_AFTER_RESET: ReadonlyMap<number, number> = new Map([
  [CC.modulation, 0],
  [CC.expression, 127],
])

/** Turns one device's messages into gestures. System messages and malformed ones give none. */
export class MidiDecoder {
  private readonly channels: (ChannelDecoder | undefined)[] = []

  /** With `isPlainCc`, a CC is a control whatever MIDI reserves its number for. */
  decode(bytes: MidiBytes, isPlainCc = false): MidiGesture[] {
    if (!isValidMessage(bytes) || !isChannelMessage(bytes)) return []
    const midiChannel = channelOf(bytes)
    if (isPlainCc && statusOf(bytes) === STATUS.cc)
      return [control({ kind: 'cc', midiChannel, number: bytes[1]! }, bytes[2]!)]
    return (this.channels[midiChannel] ??= new ChannelDecoder(midiChannel)).decode(bytes)
  }
}

class ChannelDecoder {
  private readonly selection = new ParameterSelection()
  private readonly parameterValues = new Map<string, number>()
  private readonly held = new Held()
  private readonly awayFromReset = new Set<number>()
  private previousCc = -1

  constructor(private readonly midiChannel: number) {}

  decode(bytes: MidiBytes): MidiGesture[] {
    this.held.observe(bytes)
    const { midiChannel } = this
    const first = bytes[1]!
    const second = bytes[2]!
    switch (statusOf(bytes)) {
      case STATUS.noteOn:
        if (second === 0)
          return [{ type: 'noteOff', midiChannel, pitch: first, velocity: RELEASED_BY_NOTE_ON }]
        return [{ type: 'noteOn', midiChannel, pitch: first, velocity: second }]
      case STATUS.noteOff:
        return [{ type: 'noteOff', midiChannel, pitch: first, velocity: second }]
      case STATUS.cc:
        return this.controlChange(first, second)
      case STATUS.polyPressure:
        return [control({ kind: 'polyPressure', midiChannel, number: first }, second)]
      case STATUS.program:
        return [control({ kind: 'program', midiChannel }, first)]
      case STATUS.pressure:
        return [control({ kind: 'pressure', midiChannel }, first)]
      default:
        return [control({ kind: 'bend', midiChannel }, fourteenBits(bytes))]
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
    if (value === (VALUES_AFTER_RESET.get(number) ?? value)) this.awayFromReset.delete(number)
    else this.awayFromReset.add(number)
    const parameter = this.selection.current
    if (parameter && isDataEntry(number)) return [this.dataEntry(parameter, number, value)]
    return [control({ kind: 'cc', midiChannel: this.midiChannel, number }, value)]
  }

  /** Steps become absolute values, so that a loop of them does not creep. */
  private dataEntry(parameter: SelectedParameter, number: number, value: number): MidiGesture {
    const target = { ...parameter, midiChannel: this.midiChannel }
    if (number === CC.dataFine) return control({ ...target, kind: `${parameter.kind}Fine` }, value)
    const key = targetKey(target)
    const before = this.parameterValues.get(key) ?? UNKNOWN_PARAMETER_VALUE
    const after = number === CC.data ? value : clamp(before + (number === CC.increment ? 1 : -1), 0, 127)
    this.parameterValues.set(key, after)
    return control(target, after)
  }

  /** A mode message would silence every other source on replay, so it becomes the releases that it stands for. */
  private channelMode(number: number): MidiGesture[] {
    if (number === CC.localControl) return []
    const notes = number !== CC.resetControllers
    if (!notes) this.selection.current = null
    const releases = this.held
      .takeReleases({ midiChannel: this.midiChannel, notes })
      .flatMap((bytes) => this.decode(bytes))
    const moved = notes ? [] : [...this.awayFromReset]
    return [...releases, ...moved.flatMap((cc) => this.controlChange(cc, VALUES_AFTER_RESET.get(cc)!))]
  }
}

function control(target: MidiControl, value: number): MidiControlGesture {
  return { type: 'control', target, value }
}
