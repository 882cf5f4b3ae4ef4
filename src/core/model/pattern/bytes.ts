// A 14-bit value travels as two bytes, and each has its lane. Whatever computes new values has to join them first.
import { groupOf, isProgramPart, possibleGroup } from './groups'
import type { ControlLane, Curve, Lane, Pattern } from './pattern'
import { targetKey } from './target'

/** The two bytes of one value are no further apart than this, in seconds or beats. */
const BYTE_GAP = 0.005

export const HIGH_BYTE_WEIGHT = 128

/** The high byte's lane and the low byte's, if `lane` is one of such a pair. */
export function bytesOf(pattern: Pattern, lane: Lane): readonly [ControlLane, ControlLane] | undefined {
  if (lane.kind !== 'control' || isProgramPart(lane.target)) return undefined
  const [first, second] = groupOf(pattern, lane) as [ControlLane, ControlLane?]
  if (!second) return undefined
  return targetKey(first.target) === targetKey(possibleGroup(lane.target)[0]!)
    ? [first, second]
    : [second, first]
}

/** `before` is what each byte has until its first point. */
export function joinBytes(
  coarse: Curve,
  fine: Curve,
  before: readonly [high: number, low: number],
  weight = HIGH_BYTE_WEIGHT,
): Curve {
  let [high, low] = before
  const times = new Float64Array(coarse.times.length + fine.times.length)
  const values = new Float64Array(times.length)
  let count = 0
  for (let nextCoarse = 0, nextFine = 0, lastByte = -1; nextCoarse + nextFine < times.length;) {
    const isCoarse = (coarse.times[nextCoarse] ?? Infinity) <= (fine.times[nextFine] ?? Infinity)
    const time = isCoarse ? coarse.times[nextCoarse]! : fine.times[nextFine]!
    if (isCoarse) high = coarse.values[nextCoarse++]!
    else low = fine.values[nextFine++]!
    // The second byte completes the point that the first began.
    const completes = lastByte === Number(!isCoarse) && time - times[count - 1]! <= BYTE_GAP
    if (!completes) times[count++] = time
    values[count - 1] = weight * high + low
    lastByte = completes ? -1 : Number(isCoarse)
  }
  return { times: times.subarray(0, count), values: values.subarray(0, count) }
}
