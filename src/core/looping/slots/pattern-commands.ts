import { makeRoomForLanes } from '../../model/pattern/lanes'
import { withoutLeadIn } from '../../model/pattern/lead-in'
import { travelAt } from '../../model/pattern/motion'
import {
  loopSpan,
  MAX_LOOP_LENGTH,
  MIN_LOOP_LENGTH,
  spanLength,
  type Pattern,
  type Span,
} from '../../model/pattern/pattern'
import { fitToBeats } from '../../model/pattern/resize'
import { beatsPerBar } from '../../model/set/set'
import { sameData } from '../../util/objects'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import type { LoopEnvironment } from './environment'
import type { Loop } from './loop'
import { tempoOfLoop } from './sync'

/** The loop's pattern with everything that has been overdubbed so far. */
export function patternToEdit(loop: Loop): Pattern {
  if (loop.hasTake) throw new UserError(`Slot ${loop.number} is recording. Close the loop first.`)
  if (!loop.pattern) throw new UserError(`Slot ${loop.number} is empty. Record something first.`)
  return loop.pattern
}

export function editPattern(
  loop: Loop,
  label: string,
  pattern: Pattern,
  { store }: LoopEnvironment,
  gesture?: string,
): void {
  store.checkRoom({ loops: { [loop.id]: { pattern } } })
  loop.stored.edit(label, { pattern }, { transaction: gesture })
}

/** A window may reach past the pattern's end, which adds silence. */
export function withWindow(pattern: Pattern, window: Span | null): Pattern {
  if (window && spanLength(window) < MIN_LOOP_LENGTH)
    throw new UserError('A loop has to end after it starts.')
  const length = Math.max(pattern.length, window?.end ?? 0)
  const isWhole = window?.start === 0 && window.end === length
  const isSame = sameData(window ?? { start: 0, end: length }, loopSpan(pattern))
  const kept = isSame ? pattern : withoutLeadIn(pattern)
  const changed = makeRoomForLanes({ ...kept, length, window: isWhole ? null : window })
  if (changed.length > MAX_LOOP_LENGTH) throw new UserError('The loop cannot be moved that far.')
  return changed
}

/** Makes a free loop whole bars without changing how it sounds, by changing the tempo. */
export function setTempoFrom(loop: Loop, bank: SlotBank, { clock, store }: LoopEnvironment): void {
  if (patternToEdit(loop).unit !== 'seconds')
    throw new UserError(`Slot ${loop.number} already follows the tempo. Only a free loop can set it.`)
  loop.settle()
  const pattern = patternToEdit(loop)
  const bar = beatsPerBar(store.set.signature)
  const { bpm, beats } = tempoOfLoop(pattern, loop.speed, bar)
  const { motion } = loop.status
  const synced = fitToBeats(pattern, beats)
  // The bar lines move to the loop, unless other loops are keeping to them.
  if (motion && !bank.all.some((other) => other.settings.sync > 0 && (other.playing || other.hasTake))) {
    const passes = travelAt(motion, clock.now) / spanLength(loopSpan(pattern))
    const intoBar = ((passes % 1) * beats) % bar
    clock.jumpTo(Math.ceil((clock.beat - intoBar) / bar) * bar + intoBar)
  }
  loop.stored.edit('Set tempo', { pattern: synced, sync: bar, speed: 1 }, {}, { tempo: bpm })
}
