import { performanceSchema, type Performance } from '../../model/events/performance'
import { readColumn } from '../json/column'
import { checked, fieldsAt, listAt, problem } from '../json/fields'
import { MAX_LANES, overLimit } from '../limits'

const COLUMNS = ['times', 'kindIndices', 'numbers'] as const

export function readPerformances(value: unknown): Performance[] {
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
