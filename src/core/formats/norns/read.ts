import { justAfter } from '../../model/pattern/instants'
import { DEFAULT_LANE_SETTINGS, MIN_LOOP_LENGTH, type DataLane } from '../../model/pattern/pattern'
import { MAX_SPEED, MIN_SPEED } from '../../model/set/slot'
import { clamp } from '../../util/numbers'
import { counted } from '../../util/text'
import { UserError } from '../../util/user-error'
import { leftOut, type PatternDocument } from '../document'
import { shown } from '../json/fields'
import { checkLoopLength } from '../limits'
import { fieldLanes, MAX_FIELD_LANES } from './field-lanes'
import { Resolver, tableAt } from './resolve'
import { parseTables, type LuaTable, type LuaValue } from './tables'

const PATTERN_FIELDS = ['event', 'time', 'count', 'time_factor']
const EMPTY_LOOP_SECONDS = 1

interface SavedPattern {
  readonly events: readonly LuaValue[]
  readonly gaps: readonly number[]
  readonly factor: number
  readonly notes: string[]
}

/** Reads a pattern that norns' `tab.save` wrote. Its whole events are a data lane, with a lane for each number. */
export function readNorns(text: string, name: string): PatternDocument {
  const tables = parseTables(text)
  const { events, gaps, factor, notes } = savedPattern(tables)
  const speed = clamp(1 / factor, MIN_SPEED, MAX_SPEED)
  const stretch = speed === 1 / factor ? 1 : speed * factor
  if (stretch !== 1)
    notes.push(`Its time_factor of ${factor} is beyond a slot's speeds, so its times were scaled.`)
  const negative = gaps.filter((gap) => gap < 0).length
  if (negative > 0) notes.push(`${counted(negative, 'negative gap')} became 0; the loop keeps its length.`)

  const { times, length } = timesOfGaps(gaps, stretch)
  checkLoopLength(length, 'seconds')
  const resolver = new Resolver(tables, text.length)
  const data: DataLane = {
    kind: 'data',
    settings: DEFAULT_LANE_SETTINGS,
    times,
    events: events.map((event) => resolver.json(event)),
  }
  const fields = fieldLanes(data)
  if (!fields.complete)
    notes.push(`Only ${MAX_FIELD_LANES} numeric fields became lanes. The events are whole.`)
  if (fields.lanes.length > 0)
    notes.push('Its lanes make no sound until they are given targets in the window.')
  if (events.length === 0) notes.push('It holds no events.')
  const lanes = events.length > 0 ? [...fields.lanes, data] : []
  return { kind: 'pattern', pattern: { unit: 'seconds', length, window: null, lanes }, name, speed, notes }
}

function savedPattern(tables: readonly LuaTable[]): SavedPattern {
  const fields = new Map<LuaValue, LuaValue>()
  const root = tables[0]?.fields ?? []
  for (let index = 0; index < root.length; index += 2) fields.set(root[index]!, root[index + 1]!)
  const list = (name: string): readonly LuaValue[] => {
    const value = fields.get(name)
    if (typeof value === 'object' && value !== null) return tableAt(tables, value.table).list
    throw new UserError(`It is a norns table, but not a pattern: it has no "${name}" table.`)
  }
  const [events, times] = [list('event'), list('time')]
  const count = fields.get('count') ?? events.length
  const factor = fields.get('time_factor') ?? 1
  if (typeof count !== 'number' || !Number.isInteger(count) || count < 0)
    throw new UserError(`Its count must be a whole number, not ${shown(count)}.`)
  if (count > Math.min(events.length, times.length))
    throw new UserError(
      `Its count is ${count}, but it has ${counted(events.length, 'event')} and ${counted(times.length, 'time')}.`,
    )
  if (typeof factor !== 'number' || factor <= 0)
    throw new UserError(`Its time_factor must be a number above 0, not ${shown(factor)}.`)
  const gaps = times.slice(0, count).map((gap, index) => {
    if (typeof gap === 'number') return gap
    throw new UserError(`Its time ${index + 1} must be a number, not ${shown(gap)}.`)
  })
  const otherFields = [...fields.keys()].filter((key) => !PATTERN_FIELDS.includes(key as string))
  const notes = leftOut([
    [events.length - count, 'uncounted event'],
    [otherFields.length, 'other field'],
  ])
  return { events: events.slice(0, count), gaps, factor, notes }
}

/** An overdub on norns can store a negative gap. The event after it plays at once, and later ones on time. */
function timesOfGaps(gaps: readonly number[], stretch: number): { times: Float64Array; length: number } {
  const times = new Float64Array(gaps.length)
  let elapsed = 0
  gaps.forEach((gap, index) => {
    times[index] = Math.max(elapsed, times[index - 1] ?? 0)
    elapsed += gap * stretch
  })
  if (gaps.length === 0) return { times, length: EMPTY_LOOP_SECONDS }
  return { times, length: Math.max(elapsed, justAfter(times.at(-1)!), MIN_LOOP_LENGTH) }
}
