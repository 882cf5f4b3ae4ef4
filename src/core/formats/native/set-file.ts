import { countSetEvents, setFieldsSchema, type KnobSet } from '../../model/set/set'
import type { Json } from '../../util/json'
import { checked, checkedData, fieldsAt, placeOf, type Fields } from '../json/fields'
import { Verbatim } from '../json/print'
import { checkEventCount, checkScriptSize } from '../limits'
import { readPerformances } from './performance-json'
import { printDocument } from './print-document'
import { readSlots, slotsToJson } from './slot-json'
import { SET_FORMAT } from './versions'

/** The text of a `.knobloop` file, in chunks. Throws a `UserError` on the way if the set is past a limit. */
export function writeSet(set: KnobSet): Iterable<string> {
  const { slots, storage, performances, ...fields } = set
  return printDocument(
    SET_FORMAT,
    { ...fields, slots: slotsToJson(slots), storage: new Verbatim(checkedStorage(storage)), performances },
    countSetEvents(set),
  )
}

/** `name` is for a set that does not have one. */
export function readSet(document: Fields, name: string): KnobSet {
  const { slots = [], storage = {}, performances = [], ...fields } = document
  if (typeof fields.script === 'string') checkScriptSize(fields.script.length)
  const set: KnobSet = {
    ...checked(setFieldsSchema, { name, ...fields }, ''),
    slots: readSlots(slots),
    storage: checkedStorage(storage),
    performances: readPerformances(performances),
  }
  checkEventCount(countSetEvents(set))
  return set
}

function checkedStorage(value: unknown): Record<string, Json> {
  const entries = Object.entries(fieldsAt(value, 'storage'))
  return Object.fromEntries(entries.map(([key, data]) => [key, checkedData(data, placeOf('storage', key))]))
}
