import { UserError } from '../../util/user-error'
import type { PatternDocument, SetDocument } from '../document'
import { isFields } from '../json/fields'
import { parseJson } from '../json/parse'
import { readLonePattern } from './pattern-file'
import { readSet } from './set-file'
import { migrate, PATTERN_FORMAT, SET_FORMAT } from './versions'

/** Reads a `.knobloop` or a `.knobpattern`, whichever it says it is. */
export function readNative(utf8: Uint8Array, name: string): SetDocument | PatternDocument {
  const json = parseJson(utf8)
  if (isFields(json) && json.format === SET_FORMAT)
    return { kind: 'set', set: readSet(migrate(json), name), notes: [] }
  if (isFields(json) && json.format === PATTERN_FORMAT)
    return { kind: 'pattern', ...readLonePattern(migrate(json), name), notes: [] }
  throw new UserError(
    `It is JSON, but not a Knobloop set or pattern: those have "format": "${SET_FORMAT}" or "${PATTERN_FORMAT}".`,
  )
}
