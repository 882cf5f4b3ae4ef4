import {
  channelOf,
  fourteenBits,
  isChannelMessage,
  isNoteOff,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../model/midi/message'
import { clamp } from '../../util/numbers'
import type { Json } from '../../util/objects'
import { check } from './arguments'

/** The type, and the names of the data bytes, as norns' `midi.to_msg` has them. */
const MESSAGES: Record<number, readonly [type: string, ...fields: string[]]> = {
  [STATUS.noteOff]: ['note_off', 'note', 'vel'],
  [STATUS.noteOn]: ['note_on', 'note', 'vel'],
  [STATUS.polyPressure]: ['key_pressure', 'note', 'val'],
  [STATUS.cc]: ['cc', 'cc', 'val'],
  [STATUS.program]: ['program_change', 'val'],
  [STATUS.pressure]: ['channel_pressure', 'val'],
  [STATUS.bend]: ['pitchbend'],
  [STATUS.sysEx]: ['sysex'],
  [STATUS.songPosition]: ['song_position'],
  [STATUS.songSelect]: ['song_select', 'val'],
  [STATUS.tick]: ['clock'],
  [STATUS.start]: ['start'],
  [STATUS.continue]: ['continue'],
  [STATUS.stop]: ['stop'],
}

/** What `midi.event` is given. */
export function scriptMessage(port: string, bytes: MidiBytes): Json {
  return { ...describeMessage(bytes), bytes: [...bytes], port }
}

export function describeMessage(bytes: MidiBytes): Record<string, Json> {
  const status = statusOf(bytes)
  const [type, ...fields] = MESSAGES[isNoteOff(bytes) ? STATUS.noteOff : status] ?? ['other']
  const message: Record<string, Json> = { type }
  fields.forEach((field, index) => (message[field] = bytes[index + 1]!))
  if (status === STATUS.bend || status === STATUS.songPosition) message.val = fourteenBits(bytes)
  if (isChannelMessage(bytes)) message.ch = channelOf(bytes)
  return message
}

/** The other way. Velocities and values are rounded and kept in range, since scripts compute them. */
export function bytesOfMessage(given: unknown): number[] {
  const args = check('midi')
  const message: Record<string, unknown> = { ...(given as object) }
  // Null stands for norns' nil, as in `note_off(60, null, 2)`.
  message.vel ??= 100
  message.ch ??= 1
  const [status, [, ...fields] = []] =
    Object.entries(MESSAGES).find(([, [type]]) => type === message.type) ?? []
  if (status === undefined || +status === STATUS.sysEx)
    return message.bytes
      ? args.numbers('bytes', message.bytes)
      : args.refuse('type', 'such as note_on or cc', message.type)
  const field = (name: string, top = 127): number =>
    name === 'note' || name === 'cc'
      ? Math.round(args.between(name, message[name], 0, top))
      : clamp(Math.round(args.number(name, message[name])), 0, top)
  const first = +status < STATUS.sysEx ? +status + args.whole('ch', message.ch, 1, 16) - 1 : +status
  if (first === STATUS.songPosition && message.lsb !== undefined) return [first, field('lsb'), field('msb')]
  if (+status !== STATUS.bend && first !== STATUS.songPosition)
    return [first, ...fields.map((name) => field(name))]
  const value = field('val', 0x3fff)
  return [first, value & 0x7f, value >> 7]
}
