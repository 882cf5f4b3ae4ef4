import { z } from 'zod'
import { numberLayers } from '../../model/pattern/lanes'
import {
  countEvents,
  laneKey,
  loopLengthSchema,
  MAX_LOOP_LENGTH,
  type Pattern,
} from '../../model/pattern/pattern'
import { checked, fieldsAt, listAt, problem } from '../json/fields'
import { checkEventCount, checkLaneCount } from '../limits'
import { laneToJson, readLane } from './lane-json'

const patternSchema = z.object({
  unit: z.enum(['seconds', 'beats']),
  length: loopLengthSchema,
  window: z
    .object({ start: z.number().min(0), end: z.number() })
    .nullable()
    .default(null),
  leadIn: z.number().min(0).max(MAX_LOOP_LENGTH).optional(),
})

export function patternToJson({ unit, length, window, leadIn, lanes }: Pattern): object {
  checkLaneCount(lanes.length)
  return { unit, length, window, leadIn, lanes: lanes.map(laneToJson) }
}

export function readPattern(value: unknown, place: string): Pattern {
  const { lanes = [], ...rest } = fieldsAt(value, place)
  const head = checked(patternSchema, rest, place)
  const { window, length } = head
  if (window && (window.start >= window.end || window.end > length))
    throw problem(`${place}.window`, `must end after its start, and by the pattern's length, ${length}`)

  const list = listAt(lanes, `${place}.lanes`)
  checkLaneCount(list.length)
  const pattern = numberLayers({
    ...head,
    lanes: list.map((item, index) => readLane(item, `${place}.lanes[${index}]`, length)),
  })
  const indexOfKey = new Map<string, number>()
  for (const [index, lane] of pattern.lanes.entries()) {
    const twin = indexOfKey.get(laneKey(lane))
    if (twin !== undefined)
      throw problem(`${place}.lanes[${index}]`, `has the same target as lanes[${twin}]. Merge the two`)
    indexOfKey.set(laneKey(lane), index)
  }
  checkEventCount(countEvents(pattern))
  return pattern
}
