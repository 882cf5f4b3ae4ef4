import { UserError } from '../../util/user-error'
import { problem, shown, type Fields } from '../json/fields'
import { printJson } from '../json/print'
import { checkEventCount } from '../limits'

/** More events than this could pass the limit on a file's size when written as digits, so they are packed. */
const MAX_EVENTS_AS_DIGITS = 2_000_000

export const SET_FORMAT = 'knobloop-set'
export const PATTERN_FORMAT = 'knobloop-pattern'

/** Rewrites a document of one version as one of the next. It sees both formats, told apart by `format`. */
type Migration = (document: Fields) => Fields

/**
 * The first takes version 1 to 2, and so on. Any change to a format, even a new field, adds one here and new frozen
 * samples under tests/formats/samples, since older versions of the app refuse what they do not know.
 */
const MIGRATIONS: readonly Migration[] = [
  // Version 2 only adds fields, whose defaults play as version 1 did.
  (document) => document,
]

export const FORMAT_VERSION = MIGRATIONS.length + 1

/** Gives the document's fields as today's version has them, without `format` and `version`. */
export function migrate(document: Fields, migrations = MIGRATIONS): Fields {
  const { version } = document
  const newest = migrations.length + 1
  if (version === undefined) throw problem('version', `is missing. Add "version": ${newest}`)
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    throw problem('version', `must be a whole number from 1, not ${shown(version)}`)
  if (version > newest)
    throw new UserError(
      `It was saved by a newer Knobloop, in format version ${version}; this one reads up to version ${newest}. Update Knobloop to open it.`,
    )
  const fields = { ...migrations.slice(version - 1).reduce((older, step) => step(older), document) }
  delete fields.format
  delete fields.version
  return fields
}

export function printDocument(format: string, fields: object, events: number): Iterable<string> {
  checkEventCount(events)
  return printJson({ format, version: FORMAT_VERSION, ...fields }, events > MAX_EVENTS_AS_DIGITS)
}
