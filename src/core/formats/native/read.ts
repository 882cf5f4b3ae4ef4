import type { Performance } from '../../model/events/performance'
import { performanceEvents } from '../../model/events/performance-events'
import { STATUS } from '../../model/midi/message'
import { holdsSysEx } from '../../model/pattern/sysex'
import { patternsOf } from '../../model/set/clips'
import type { KnobSet } from '../../model/set/set'
import { UserError } from '../../util/user-error'
import type { PatternDocument, SetDocument } from '../document'
import { isFields } from '../json/fields'
import { parseJson } from '../json/parse'
import { readLonePattern } from './pattern-file'
import { PROFILE_FORMAT } from './profile-file'
import { readSet } from './set-file'
import { migrate, PATTERN_FORMAT, SET_FORMAT } from './versions'

/** Reads a `.knobloop` or a `.knobpattern`, whichever it says it is. */
export function readNative(text: string, name: string): SetDocument | PatternDocument {
  const json = parseJson(text)
  if (isFields(json) && json.format === SET_FORMAT) {
    const set = readSet(migrate(json), name)
    return { kind: 'set', set, notes: sysExNotes(holdersOfSysEx(set)) }
  }
  if (isFields(json) && json.format === PATTERN_FORMAT) {
    const lone = readLonePattern(migrate(json), name)
    return { kind: 'pattern', ...lone, notes: sysExNotes(holdsSysEx(lone.pattern) ? ['The pattern'] : []) }
  }
  if (isFields(json) && json.format === PROFILE_FORMAT)
    throw new UserError('It is a controller’s profile. Open it in the MIDI tab, under Profiles.')
  throw new UserError(
    `It is JSON, but not a Knobloop set or pattern: those have "format": "${SET_FORMAT}" or "${PATTERN_FORMAT}".`,
  )
}

function holdersOfSysEx({ slots, performances }: KnobSet): string[] {
  return [
    ...slots.flatMap((slot, index) => (patternsOf(slot).some(holdsSysEx) ? `Slot ${index + 1}` : [])),
    ...(performances.some(sendsSysEx) ? ['A performance'] : []),
  ]
}

function sysExNotes(holders: readonly string[]): string[] {
  if (holders.length === 0) return []
  return [
    `${holders.join(', ')} ${holders.length > 1 ? 'hold' : 'holds'} SysEx, which can change a device for good. It is sent when that plays to a MIDI port.`,
  ]
}

function sendsSysEx(performance: Performance): boolean {
  // No other message is longer than three bytes, and shorter SysEx says nothing.
  if (!performance.kinds.some((kind) => kind.type === 'midi' && kind.size > 3)) return false
  for (const event of performanceEvents(performance))
    if (event.type === 'midi' && event.bytes[0] === STATUS.sysEx) return true
  return false
}
