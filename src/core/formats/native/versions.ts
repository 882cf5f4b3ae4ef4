import { UserError } from '../../util/user-error'
import { isFields, problem, shown, type Fields } from '../json/fields'
import { printJson } from '../json/print'
import { checkEventCount } from '../limits'

/** More events than this could pass the limit on a file's size when written as digits, so they are packed. */
const MAX_EVENTS_AS_DIGITS = 2_000_000

export const SET_FORMAT = 'knobloop-set'
export const PATTERN_FORMAT = 'knobloop-pattern'

/** What sets and slots from before version 3 have in the fields whose defaults would play differently. */
export const BEFORE_VERSION_3 = {
  set: { turning: { needsReturn: false, length: 'beats' } },
  slot: { launch: 'fromTop' },
  midi: { clipGrid: false },
} as const

/** Rewrites a document of one version as one of the next. It sees both formats, told apart by `format`. */
type Migration = (document: Fields) => Fields

/**
 * The first takes version 1 to 2, and so on. Any change to a format, even a new field, adds one here unless the newest
 * is still unreleased, and a sample under tests/formats/samples, since older versions of the app refuse what they do not know.
 */
const MIGRATIONS: readonly Migration[] = [
  // Version 2 only adds fields, whose defaults play as version 1 did.
  (document) => document,
  (document) => (document.format === SET_FORMAT ? keepOlderChoices(document) : document),
]

function keepOlderChoices({ slots, midi = {}, ...set }: Fields): Fields {
  const older = (slot: unknown): unknown => (isFields(slot) ? { ...BEFORE_VERSION_3.slot, ...slot } : slot)
  return {
    ...BEFORE_VERSION_3.set,
    ...set,
    midi: withOlderMidi(midi),
    slots: Array.isArray(slots) ? slots.map(older) : slots,
  }
}

/** The MIDI settings of a set, a journal or the app from before version 3, whose pads keep the layout that they had. */
export function withOlderMidi<Settings>(midi: Settings): Settings {
  return isFields(midi) ? { ...BEFORE_VERSION_3.midi, ...midi } : midi
}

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
