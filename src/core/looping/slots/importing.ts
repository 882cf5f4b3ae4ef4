import type { CurveImport, Import, PatternsImport } from '../../model/contract/imports'
import { isStarted } from '../../model/contract/state'
import { laneReaching } from '../router/lane-targets'
import { curveOn, peakOf, withCurve } from '../../model/pattern/sole-curve'
import { clipKey } from '../../model/set/history'
import type { KnobSet } from '../../model/set/set'
import { MAX_SPEED, MIN_SPEED } from '../../model/set/slot'
import { withFilesReplaced } from '../../model/set/sounds-in-use'
import type { Change } from '../../model/set/store'
import { withTriggersFound } from '../../model/set/trigger-slots'
import type { Instruments } from '../../model/sound/instruments'
import { parametersOf, type Parameter } from '../../model/sound/parameters'
import { clamp } from '../../util/numbers'
import { sameData } from '../../util/objects'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import { editPattern, patternToEdit } from './edits'
import { atClip } from './resting-clip'
import type { Slot, SlotEnvironment } from './slot'
import { clear, cutTake, finishRecording, loadNow, loadOnBar, switchClip } from './transitions'

export function bringIn(what: Import, bank: SlotBank, environment: SlotEnvironment, undo: () => void): void {
  if (what.kind === 'curve') return replaceCurve(bank.clip({ slot: what.slot }), what)
  const { store } = environment
  if (what.kind === 'files')
    return store.edit('Locate sound', { fields: withFilesReplaced(store.set, what.files) })
  // The step is also its own transaction, so the slots' edits join it when their bar comes. So does a retry before that.
  const waiting = what.isRetry && bank.all.find(({ cue }) => cue?.load?.step.label === what.label)
  const step = waiting ? waiting.cue!.load!.step : { label: what.label }
  if (what.isRetry) undoImport(what, bank, environment, undo)
  loadPatterns(what, step, bank, environment)
}

function loadPatterns(
  { label, patterns, fields, instruments, channels }: PatternsImport,
  step: { readonly label: string },
  bank: SlotBank,
  environment: SlotEnvironment,
): void {
  const { store, alignment } = environment
  const placed = patterns.map(({ slot: number, clip, ...load }) => {
    const slot = bank.slot(number)
    return {
      slot,
      clip: clip ?? slot.settings.clip,
      load: { ...load, speed: clamp(load.speed, MIN_SPEED, MAX_SPEED), step },
    }
  })
  const clips = placed.map(({ slot, clip, load: { pattern } }) => [clipKey(slot.id, clip), { pattern }])
  store.checkRoom({ clips: Object.fromEntries(clips) })
  if (fields) store.edit(label, { fields }, { transaction: step })
  if (instruments) store.edit(label, withInstruments(store.set, instruments, channels), { transaction: step })
  alignment.together(() => {
    for (const { slot, clip, load } of placed) {
      if (slot.state.name === 'armed' && slot.nextClip === clip) cutTake(slot, 'play')
      // It does not interrupt another clip.
      if (!isStarted(slot.phase) && !slot.playing) switchClip(slot, clip)
      if (clip === slot.settings.clip) loadOnBar(slot, load)
      else loadNow(atClip(slot, clip), load)
    }
  })
}

/** Those that go leave no values behind, and those that come begin afresh, even under an id that was there. */
function withInstruments(
  set: KnobSet,
  instruments: Instruments,
  channels: PatternsImport['channels'],
): Change {
  const parametersOnlyIn = (list: Instruments, other: Instruments): Parameter[] =>
    list
      .filter((one) => !other.some((each) => sameData(each, one)))
      .flatMap(({ id }) => parametersOf(id, list))
  const values = [
    ...parametersOnlyIn(set.instruments, instruments).map(({ name }) => [name, undefined]),
    ...parametersOnlyIn(instruments, set.instruments).map(({ name, initial }) => [name, initial]),
  ]
  return { fields: { instruments }, channels: { ...Object.fromEntries(values), ...channels } }
}

/** A file is being opened again in another way, so what it brought in the first time has to go. */
function undoImport(
  { label, patterns }: PatternsImport,
  bank: SlotBank,
  { store }: SlotEnvironment,
  undo: () => void,
): void {
  const waiting = bank.all.filter(({ cue }) => cue?.load?.step.label === label)
  if (waiting.length > 0) {
    // A slot that is wanted again just gets another pattern to wait for.
    for (const slot of waiting)
      if (!slot.pattern && !patterns.some((placed) => placed.slot === slot.number)) clear(slot)
    return
  }
  for (const slot of bank.all) if (!slot.take) finishRecording(slot)
  if (store.labels.undo !== label) throw new UserError('The set has changed since. Open the file again.')
  undo()
}

function replaceCurve(slot: Slot, { target: chosen, pattern }: CurveImport): void {
  if (!slot.take) finishRecording(slot)
  const old = patternToEdit(slot)
  const target = laneReaching(old, slot.route, chosen)?.target ?? chosen
  const { instruments } = slot.environment.store.set
  const curve = curveOn(
    pattern,
    target,
    instruments,
    peakOf(old, target, instruments) ?? slot.startingValue(target),
  )
  const found = withTriggersFound(slot.environment.store.set, curve, slot.number)
  editPattern(slot, 'Gesture', withCurve(old, found, slot.environment.clock.tempo / slot.settings.speed))
}
