import {
  channelOf,
  fourteenBits,
  isChannelMessage,
  isNoteOff,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../model/midi/message'
import type { Json } from '../../util/objects'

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
  [STATUS.start]: ['start'],
  [STATUS.continue]: ['continue'],
  [STATUS.stop]: ['stop'],
}

/** What `midi.event` is given. */
export function scriptMessage(port: string, bytes: MidiBytes): Json {
  const status = statusOf(bytes)
  const [type, ...fields] = MESSAGES[isNoteOff(bytes) ? STATUS.noteOff : status] ?? ['other']
  const message: Record<string, Json> = { type }
  fields.forEach((field, index) => (message[field] = bytes[index + 1]!))
  if (status === STATUS.bend || status === STATUS.songPosition) message.val = fourteenBits(bytes)
  if (isChannelMessage(bytes)) message.ch = channelOf(bytes)
  return { ...message, bytes: [...bytes], port }
}
