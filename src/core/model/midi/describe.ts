import { BEND_CENTRE } from '../pattern/target'
import {
  channelOf,
  fourteenBits,
  isChannelMessage,
  isValidMessage,
  machineCommandOf,
  STATUS,
  statusOf,
  type MidiBytes,
} from './message'

const NOTE_NAMES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B']
const SYSTEM_NAMES: Readonly<Record<number, string>> = {
  [STATUS.timeCode]: 'time code',
  [STATUS.songSelect]: 'song select',
  [STATUS.tuneRequest]: 'tune request',
  [STATUS.tick]: 'clock',
  [STATUS.start]: 'start',
  [STATUS.continue]: 'continue',
  [STATUS.stop]: 'stop',
  [STATUS.activeSensing]: 'active sensing',
  [STATUS.reset]: 'reset',
}

const MACHINE_COMMANDS =
  'stop,play,deferred play,fast forward,rewind,record,record exit,record pause,pause'.split(',')

export function machineCommandName(command: number): string {
  return `MMC ${MACHINE_COMMANDS[command - 1] ?? command}`
}

/** Middle C, 60, is C4. */
export function noteName(pitch: number): string {
  return `${NOTE_NAMES[pitch % 12]}${Math.floor(pitch / 12) - 1}`
}

/** A message in words, such as "ch 1 CC 17 = 84". */
export function describeMessage(bytes: MidiBytes): string {
  if (!isValidMessage(bytes)) return 'malformed, ignored'
  if (isChannelMessage(bytes)) return `ch ${channelOf(bytes)} ${describeChannelMessage(bytes)}`
  const command = machineCommandOf(bytes)
  if (command !== undefined) return machineCommandName(command)
  if (bytes[0] === STATUS.sysEx) return `SysEx, ${bytes.length} bytes`
  if (bytes[0] === STATUS.songPosition) return `song position ${fourteenBits(bytes)}`
  return SYSTEM_NAMES[bytes[0]!]!
}

function describeChannelMessage(bytes: MidiBytes): string {
  const [, first = 0, second = 0] = bytes
  switch (statusOf(bytes)) {
    case STATUS.noteOn:
      return `${noteName(first)} ${second > 0 ? `on, velocity ${second}` : 'off'}`
    case STATUS.noteOff:
      return `${noteName(first)} off`
    case STATUS.polyPressure:
      return `${noteName(first)} pressure = ${second}`
    case STATUS.cc:
      return `CC ${first} = ${second}`
    case STATUS.program:
      return `program ${first}`
    case STATUS.pressure:
      return `pressure = ${first}`
    default:
      return `bend = ${fourteenBits(bytes) - BEND_CENTRE}`
  }
}
