import { isModeMessage, STATUS, statusOf, type MidiBytes } from '../midi/message'
import type { EngineEvent } from './events'

/** Whether swapping the two could leave a note stuck or cut short, or a control at the wrong value. */
export function mustFollow(event: EngineEvent, earlier: EngineEvent): boolean {
  if (earlier.from === event.from || isGlobal(earlier) || isGlobal(event)) return true
  if (event.type === 'value') return earlier.type === 'value' && earlier.channel === event.channel
  if (event.type !== 'midi' || earlier.type !== 'midi') return false
  if (isKey(event.bytes)) return isKey(earlier.bytes) && earlier.bytes[1] === event.bytes[1]
  return statusOf(earlier.bytes) === statusOf(event.bytes)
}

function isKey(bytes: MidiBytes): boolean {
  return statusOf(bytes) <= STATUS.noteOn
}

function isGlobal(event: EngineEvent): boolean {
  if (event.type === 'midi') return isModeMessage(event.bytes)
  return event.type === 'silence' || event.type === 'reset' || event.type === 'tuning'
}
