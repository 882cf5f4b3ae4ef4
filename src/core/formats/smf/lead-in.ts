import { cycleOf } from '../../model/pattern/motion'
import { leadInOf, loopSpan } from '../../model/pattern/pattern'
import type { KnobSet } from '../../model/set/set'
import type { SlotData } from '../../model/set/slot'
import { firstAtOrAfter } from '../../util/numbers'

const WHOLE = 1e-6

/** By pitch, how many seconds early a slot's first notes are. None unless `seconds` is whole passes from its top. */
export function earlyNotes(
  slot: SlotData | undefined,
  { tempo }: KnobSet,
  seconds: number,
): Map<number, number> {
  const early = new Map<number, number>()
  if (!slot?.pattern?.leadIn || slot.direction !== 'forward' || slot.quantise.grid > 0) return early
  const { pattern, speed, entry } = slot
  const secondsPerUnit = (pattern.unit === 'beats' ? 60 / tempo : 1) / speed
  const cycle = cycleOf(pattern, 'forward')
  const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < WHOLE
  if (!isWhole(entry / cycle) || !isWhole(seconds / (cycle * secondsPerUnit))) return early
  const { end } = loopSpan(pattern)
  for (const lane of pattern.lanes) {
    if (lane.kind !== 'notes') continue
    const first = firstAtOrAfter(lane.times, end - leadInOf(pattern, lane) - WHOLE)
    for (let index = first; lane.times[index]! < end; index++)
      early.set(lane.pitches[index]!, (end - lane.times[index]!) * secondsPerUnit)
  }
  return early
}
