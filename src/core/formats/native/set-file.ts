import { instrumentAt } from '../../model/destination'
import { performanceSchema, type Performance } from '../../model/events/performance'
import { macroOrder } from '../../model/set/macro-order'
import { countSetEvents, setFieldsSchema, type KnobSet } from '../../model/set/set'
import { instrumentIds } from '../../model/sound/instruments'
import type { Json } from '../../util/objects'
import { counted } from '../../util/text'
import { readColumn } from '../json/column'
import { checked, checkedData, fieldsAt, listAt, placeOf, problem, shown, type Fields } from '../json/fields'
import { Verbatim } from '../json/print'
import { checkEventCount, checkScriptSize, MAX_LANES, overLimit } from '../limits'
import { readSlots, slotsToJson } from './slot-json'
import { printDocument, SET_FORMAT } from './versions'

const COLUMNS = ['times', 'kindIndices', 'numbers'] as const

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
  checkDestinations(set)
  checkSceneNumbers(set)
  // Throws if a macro would move itself.
  macroOrder(set)
  return set
}

function checkDestinations({ slots, instruments }: KnobSet): void {
  const ids = instrumentIds(instruments)
  for (const [index, { destination }] of slots.entries()) {
    const id = instrumentAt(destination)
    if (id !== undefined && !ids.includes(id))
      throw problem(
        `slots[${index}].destination.instrument`,
        `must be one of ${ids.map(shown).join(', ')}, not ${shown(id)}`,
      )
  }
}

function checkSceneNumbers({ scenes, song, morph }: KnobSet): void {
  const named = [
    ...song.map(({ scene }, index) => [`song[${index}].scene`, scene] as const),
    ...Object.entries(morph ?? {}).map(([end, scene]) => [`morph.${end}`, scene] as const),
  ]
  for (const [place, scene] of named)
    if (scene > scenes.length)
      throw problem(place, `is ${scene}, but the set has ${counted(scenes.length, 'scene')}`)
}

function checkedStorage(value: unknown): Record<string, Json> {
  const entries = Object.entries(fieldsAt(value, 'storage'))
  return Object.fromEntries(entries.map(([key, data]) => [key, checkedData(data, placeOf('storage', key))]))
}

function readPerformances(value: unknown): Performance[] {
  const list = listAt(value, 'performances')
  if (list.length > MAX_LANES) throw overLimit(MAX_LANES, 'performances')
  const ids = new Set<number>()
  return list.map((item, index) => {
    const place = `performances[${index}]`
    const fields = { ...fieldsAt(item, place) }
    for (const name of COLUMNS) fields[name] = readColumn(fields[name], `${place}.${name}`)
    const performance = checked(performanceSchema, fields, place)
    if (ids.has(performance.id)) throw problem(`${place}.id`, `is ${performance.id}, like an earlier one`)
    ids.add(performance.id)
    return performance
  })
}
