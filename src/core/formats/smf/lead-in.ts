import { cycleOf } from '../../model/pattern/motion'
import { leadInOf } from '../../model/pattern/pattern'
import type { KnobSet } from '../../model/set/set'

const WHOLE = 1e-6

/**
 * A pass that is played from silence begins with its early notes, late. A file that loops has to hold them where they
 * were played, just before its end. Gives the set that plays so, and for each slot how many seconds of them it has.
 */
export function withLeadInsAtEnd(set: KnobSet, seconds: number): { set: KnobSet; leadIns: number[] } {
  const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < WHOLE
  const leadIns = set.slots.map(({ pattern, direction, speed, entry }) => {
    // A script may change the tempo, or start the slot at any time.
    if (!pattern?.leadIn || direction !== 'forward' || set.script.trim() !== '') return 0
    const secondsPerUnit = (pattern.unit === 'beats' ? 60 / set.tempo : 1) / speed
    const cycle = cycleOf(pattern, direction)
    const loops = isWhole(entry / cycle) && isWhole(seconds / (cycle * secondsPerUnit))
    return loops ? leadInOf(pattern) * secondsPerUnit : 0
  })
  const slots = set.slots.map((slot, index) =>
    leadIns[index] ? { ...slot, pattern: { ...slot.pattern!, leadIn: 0 } } : slot,
  )
  return { set: { ...set, slots }, leadIns }
}
