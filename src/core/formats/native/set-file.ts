import { DEFAULT_MAPPING_OPTIONS } from '../../model/set/mapping'
import { DEFAULT_MIDI_SETTINGS, outputSettings } from '../../model/set/midi-settings'
import { countSetEvents, emptySet, setFieldsSchema, type KnobSet } from '../../model/set/set'
import type { Json } from '../../util/json'
import {
  checked,
  checkedData,
  eachWithDefaults,
  fieldsAt,
  isFields,
  placeOf,
  withDefaults,
  type Fields,
} from '../json/fields'
import { Verbatim } from '../json/print'
import { checkEventCount, checkScriptSize } from '../limits'
import { readPerformances } from './performance-json'
import { printDocument } from './print-document'
import { readSlots, slotsToJson } from './slot-json'
import { SET_FORMAT } from './versions'

const MAPPING_DEFAULTS = {
  ...DEFAULT_MAPPING_OPTIONS,
  source: { port: null, midiChannel: null, number: 0, encoding: 'absolute' },
}
const OUTPUT_DEFAULTS = { ...outputSettings(DEFAULT_MIDI_SETTINGS, ''), port: undefined }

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
    ...checked(setFieldsSchema, withSetDefaults(fields, name), ''),
    slots: readSlots(slots),
    storage: checkedStorage(storage),
    performances: readPerformances(performances),
  }
  checkEventCount(countSetEvents(set))
  return set
}

function withSetDefaults(given: Fields, name: string): Fields {
  const fields = withDefaults(given, { ...setFieldsSchema.parse(emptySet()), name }) as Fields
  const { midi, mappings, scenes } = fields
  return {
    ...fields,
    scenes: eachWithDefaults(scenes, { name: '' }),
    mappings: eachWithDefaults(mappings, MAPPING_DEFAULTS),
    midi: isFields(midi) ? { ...midi, outputs: eachWithDefaults(midi.outputs, OUTPUT_DEFAULTS) } : midi,
  }
}

function checkedStorage(value: unknown): Record<string, Json> {
  const entries = Object.entries(fieldsAt(value, 'storage'))
  return Object.fromEntries(entries.map(([key, data]) => [key, checkedData(data, placeOf('storage', key))]))
}
