import type { CurveImport, Import, PatternsImport } from '../../model/contract/imports'
import { curveOn, peakOf, withCurve } from '../../model/pattern/sole-curve'
import { MAX_SPEED, MIN_SPEED } from '../../model/set/slot'
import { clamp } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import type { LoopEnvironment } from './environment'
import { cueOf } from './loop-state'
import { editPattern, patternToEdit } from './pattern-commands'

export function bringIn(what: Import, bank: SlotBank, environment: LoopEnvironment, undo: () => void): void {
  if (what.kind === 'curve') return replaceCurve(what, bank, environment)
  if (what.isRetry) takeBack(what, bank, environment, undo)
  loadPatterns(what, bank, environment)
}

function loadPatterns(
  { label, patterns, fields }: PatternsImport,
  bank: SlotBank,
  environment: LoopEnvironment,
): void {
  const { store, timeline } = environment
  const loops = patterns.map(({ slot, pattern }) => [bank.slot(slot).id, { pattern }] as const)
  store.checkRoom({ loops: Object.fromEntries(loops) })
  // The step is also its own transaction, which joins the loops' edits when their bar comes.
  const step = { label }
  if (fields) store.edit(label, { fields }, { transaction: step })
  timeline.together(() => {
    for (const { slot, speed, ...load } of patterns) {
      const { takes, cues } = bank.slot(slot)
      takes.cut('stop')
      cues.load({ ...load, speed: clamp(speed, MIN_SPEED, MAX_SPEED), step })
    }
  })
}

function takeBack(
  { label, patterns }: PatternsImport,
  bank: SlotBank,
  { store }: LoopEnvironment,
  undo: () => void,
): void {
  const waiting = bank.all.filter(({ state }) => cueOf(state)?.load?.step.label === label)
  if (waiting.length > 0) {
    // A loop that is wanted again just gets another pattern to wait for.
    for (const loop of waiting)
      if (!loop.pattern && !patterns.some(({ slot }) => slot === loop.number)) loop.clear()
    return
  }
  for (const loop of bank.all) if (!loop.hasTake) loop.settle()
  if (store.labels.undo !== label) throw new UserError('The set has changed since. Open the file again.')
  undo()
}

function replaceCurve(
  { slot, target, pattern }: CurveImport,
  bank: SlotBank,
  environment: LoopEnvironment,
): void {
  const loop = bank.slot(slot)
  if (!loop.hasTake) loop.settle()
  const old = patternToEdit(loop)
  const curve = curveOn(
    pattern,
    target,
    peakOf(old, target) ?? environment.startingValue(loop.stored.route, target),
  )
  editPattern(loop, 'Gesture', withCurve(old, curve, environment.clock.tempo / loop.speed), environment)
}
