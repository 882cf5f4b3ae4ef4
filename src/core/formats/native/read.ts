import { UserError } from '../../util/user-error'
import type { PatternDocument, SetDocument } from '../document'
import { isFields } from '../json/fields'
import { parseJson } from '../json/parse'
import { readLonePattern } from './pattern-file'
import { readSet } from './set-file'
import { PROFILE_FORMAT } from './profile-file'
import { holdersOfSysEx, sysExNotes } from './sysex-notes'
import { holdsSysEx } from '../../model/pattern/sysex'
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
