import { emptyControlLane } from '../../model/pattern/curves'
import type { ControlLane, DataLane } from '../../model/pattern/pattern'
import { GrowingColumn } from '../../util/columns'
import type { Json } from '../../util/objects'
import { LIMITS } from '../../util/limits'
import { checkEventCount } from '../limits'

export const MAX_FIELD_LANES = 64

/**
 * A lane for each numeric field of the events: `x`, `pos.2` for one inside another (counted from 1, as in Lua), and
 * `value` for an event that is just a number. `complete` is false if there were too many.
 */
export function fieldLanes({ times, events }: DataLane): { lanes: ControlLane[]; complete: boolean } {
  const columns = new Map<string, { times: GrowingColumn; values: GrowingColumn }>()
  let count = events.length
  let complete = true

  function visit(value: Json, name: string, time: number): void {
    if (typeof value === 'object' && value !== null) {
      const isList = Array.isArray(value)
      for (const [key, member] of Object.entries(value))
        visit(
          member,
          `${name && `${name}.`}${isList ? Number(key) + 1 : key}`.slice(0, LIMITS.nameLength),
          time,
        )
    }
    if (typeof value !== 'number') return
    const field = name || 'value'
    if (!columns.has(field)) {
      if (columns.size === MAX_FIELD_LANES) return void (complete = false)
      columns.set(field, { times: new GrowingColumn(), values: new GrowingColumn() })
    }
    checkEventCount(++count)
    columns.get(field)!.times.push(time)
    columns.get(field)!.values.push(value)
  }

  events.forEach((event, index) => visit(event, '', times[index]!))
  const lanes = [...columns]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, { times, values }]) => ({
      ...emptyControlLane({ kind: 'field', name }, null),
      times: times.view().slice(),
      values: values.view().slice(),
    }))
  return { lanes, complete }
}
