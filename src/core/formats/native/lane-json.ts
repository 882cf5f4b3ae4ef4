import { z } from 'zod'
import { RELEASED_BY_NOTE_ON } from '../../model/pattern/gesture'
import {
  DEFAULT_LANE_SETTINGS,
  GESTURE_SETTINGS,
  gestureSettingIn,
  laneSettingsSchema,
  MAX_TAKES,
  type ControlLane,
  type Curve,
  type DataLane,
  type Lane,
  type NoteLane,
} from '../../model/pattern/pattern'
import { controlTargetSchema, isMidiControl, midiChannelSchema, midiRange } from '../../model/pattern/target'
import { instrumentIdSchema } from '../../model/sound/instruments'
import type { Range } from '../../util/range'
import { readColumn } from '../json/column'
import { checked, checkedData, fieldsAt, listAt, problem, type Fields } from '../json/fields'
import { Verbatim } from '../json/print'
import { checkEventCount, MAX_LANES } from '../limits'

const DEFAULT_VELOCITY = 100
const ANY_NUMBER: Range = { min: -Infinity, max: Infinity }
const NOT_NEGATIVE: Range = { min: 0, max: Infinity }

const kindSchema = z.enum(['notes', 'control', 'data'])
const dataSchema = z.object({ kind: z.literal('data'), settings: laneSettingsSchema.prefault({}) })
const notesSchema = dataSchema.extend({
  kind: z.literal('notes'),
  midiChannel: midiChannelSchema.default(1),
  instrument: instrumentIdSchema.nullable().default(null),
})
const controlSchema = dataSchema.extend({
  kind: z.literal('control'),
  target: controlTargetSchema,
  layer: z.int().min(2).max(MAX_LANES).optional(),
  initial: z.number().nullable().default(null),
})

/** Few lanes use the settings of a gesture, so they are written only where they do something. */
function isUnused(key: string, value: unknown): boolean {
  return GESTURE_SETTINGS.some((rare) => rare === key && value === DEFAULT_LANE_SETTINGS[rare])
}

export function laneToJson(lane: Lane): object {
  const { kind, times } = lane
  const settings = Object.fromEntries(
    Object.entries(lane.settings).filter(([key, value]) => !isUnused(key, value)),
  )
  if (kind === 'data') return { kind, settings, times, events: new Verbatim(lane.events) }
  if (kind === 'control') {
    const { target, layer, initial, values, takes } = lane
    return { kind, target, layer, settings, initial, times, values, ...(takes.length > 0 && { takes }) }
  }
  const { midiChannel, instrument, durations, pitches, velocities, releases } = lane
  return { kind, midiChannel, instrument, settings, times, durations, pitches, velocities, releases }
}

export function readLane(value: unknown, place: string, patternLength: number): Lane {
  const { times: rawTimes, ...fields } = fieldsAt(value, place)
  const kind = checked(kindSchema, fields.kind, `${place}.kind`)
  const times = readTimes(rawTimes, `${place}.times`, patternLength)
  if (kind === 'control') return readControl(fields, times, place, patternLength)
  const lane = kind === 'notes' ? readNotes(fields, times, place) : readData(fields, times, place)
  const stray = gestureSettingIn(lane.settings)
  if (stray) throw problem(`${place}.settings.${stray}`, 'is only for the lane of a control')
  return lane
}

function readNotes(fields: Fields, times: Float64Array, place: string): NoteLane {
  const { durations, pitches, velocities, releases, ...rest } = fields
  const head = checked(notesSchema, rest, place)
  const column = (name: string, value: unknown, range: Range, fallback?: number): Float64Array =>
    value === undefined && fallback !== undefined
      ? new Float64Array(times.length).fill(fallback)
      : readValues(value, `${place}.${name}`, times, range)
  // A script's notes have any frequency and amplitude.
  const isMidi = head.instrument === null
  return {
    ...head,
    times,
    durations: column('durations', durations, NOT_NEGATIVE),
    pitches: column('pitches', pitches, isMidi ? { min: 0, max: 127 } : ANY_NUMBER),
    velocities: column(
      'velocities',
      velocities,
      isMidi ? { min: 1, max: 127 } : ANY_NUMBER,
      DEFAULT_VELOCITY,
    ),
    releases: column('releases', releases, { min: RELEASED_BY_NOTE_ON, max: 127 }, 0),
  }
}

function readControl(
  { values, takes = [], ...rest }: Fields,
  times: Float64Array,
  place: string,
  patternLength: number,
): ControlLane {
  const head = checked(controlSchema, rest, place)
  const range = isMidiControl(head.target) ? midiRange(head.target) : ANY_NUMBER
  if (head.initial !== null && !isInside(head.initial, range))
    throw outside(`${place}.initial`, head.initial, range)
  return {
    ...head,
    times,
    values: readValues(values, `${place}.values`, times, range),
    takes: readTakes(takes, `${place}.takes`, patternLength, range),
  }
}

function readTakes(value: unknown, place: string, patternLength: number, range: Range): Curve[] {
  const list = listAt(value, place)
  if (list.length > MAX_TAKES)
    throw problem(place, `must have at most ${MAX_TAKES} takes, not ${list.length}`)
  return list.map((item, index) => {
    const own = `${place}[${index}]`
    const { times: rawTimes, values, ...rest } = fieldsAt(item, own)
    checked(z.object({}), rest, own)
    const times = readTimes(rawTimes, `${own}.times`, patternLength)
    if (times.length === 0) throw problem(`${own}.times`, 'is empty, but a take needs at least one point')
    return { times, values: readValues(values, `${own}.values`, times, range) }
  })
}

function readData({ events, ...rest }: Fields, times: Float64Array, place: string): DataLane {
  const eventsPlace = `${place}.events`
  const list = listAt(events, eventsPlace)
  checkOneForEachTime(list, times, eventsPlace)
  return {
    ...checked(dataSchema, rest, place),
    times,
    events: list.map((event) => checkedData(event, eventsPlace)),
  }
}

function readTimes(value: unknown, place: string, patternLength: number): Float64Array {
  if (Array.isArray(value)) checkEventCount(value.length)
  const times = readColumn(value, place)
  for (let index = 0, previous = 0; index < times.length; previous = times[index++]!) {
    const time = times[index]!
    if (time < 0 || time >= patternLength)
      throw problem(
        `${place}[${index}]`,
        `is ${time}, but must be from 0 to below the length, ${patternLength}`,
      )
    if (time < previous)
      throw problem(`${place}[${index}]`, `is ${time}, after ${previous}: times must be in order`)
  }
  return times
}

function readValues(value: unknown, place: string, times: Float64Array, range: Range): Float64Array {
  const column = readColumn(value, place)
  checkOneForEachTime(column, times, place)
  const index = column.findIndex((number) => !isInside(number, range))
  if (index >= 0) throw outside(`${place}[${index}]`, column[index]!, range)
  return column
}

function checkOneForEachTime({ length }: ArrayLike<unknown>, times: Float64Array, place: string): void {
  if (length !== times.length)
    throw problem(place, `must have one entry for each of the times: ${times.length}, not ${length}`)
}

function isInside(value: number, { min, max }: Range): boolean {
  return value >= min && value <= max
}

function outside(place: string, value: number, { min, max }: Range): Error {
  return problem(
    place,
    `must be ${max === Infinity ? `at least ${min}` : `from ${min} to ${max}`}, not ${value}`,
  )
}
