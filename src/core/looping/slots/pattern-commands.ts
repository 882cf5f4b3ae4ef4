import { makeRoomForLanes } from '../../model/pattern/lanes'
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
import { MAX_SPEED, MIN_SPEED, type SlotData } from '../../model/set/slot'
import { clamp } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import type { SlotEnvironment } from './environment'
import type { Slot } from './slot'
import { holding, tempoOfLoop } from './sync'

/** The slot's pattern with everything that has been overdubbed so far. */
export function patternToEdit(slot: Slot): Pattern {
  if (slot.take) throw new UserError(`Slot ${slot.number} is recording. Close the loop first.`)
  if (!slot.pattern) throw new UserError(`Slot ${slot.number} is empty. Record something first.`)
  return slot.pattern
}

export function editPattern(
  slot: Slot,
  label: string,
  pattern: Pattern,
  { store }: SlotEnvironment,
  gesture?: string,
): void {
  store.checkRoom({ slots: { [slot.number]: { pattern } } })
  slot.edit(label, { pattern }, gesture)
}

/** A window may reach past the pattern's end, which adds silence. */
export function withWindow(pattern: Pattern, window: Span | null): Pattern {
  if (window && spanLength(window) < MIN_LOOP_LENGTH)
    throw new UserError('A loop has to end after it starts.')
  const length = Math.max(pattern.length, window?.end ?? 0)
  const isWhole = window?.start === 0 && window.end === length
  const changed = makeRoomForLanes({ ...pattern, length, window: isWhole ? null : window })
  if (changed.length > MAX_LOOP_LENGTH) throw new UserError('The loop cannot be moved that far.')
  return changed
}

/** Makes a free loop whole bars without changing how it sounds, by changing the tempo. */
export function setTempoFrom(slot: Slot, bank: SlotBank, { clock, store }: SlotEnvironment): void {
  if (patternToEdit(slot).unit !== 'seconds')
    throw new UserError(`Slot ${slot.number} already follows the tempo. Only a free loop can set it.`)
  slot.settle()
  const pattern = patternToEdit(slot)
  const bar = beatsPerBar(store.set.signature)
  const { bpm, beats } = tempoOfLoop(pattern, slot.speed, bar)
  const { motion } = slot.status
  const synced = fitToBeats(pattern, beats)
  // The bar lines move to the loop, unless other loops are keeping to them.
  if (motion && !bank.all.some((other) => other.settings.sync > 0 && (other.playing || other.take))) {
    const passes = travelAt(motion, clock.now) / spanLength(loopSpan(pattern))
    const intoBar = ((passes % 1) * beats) % bar
    clock.jumpTo(Math.ceil((clock.beat - intoBar) / bar) * bar + intoBar)
  }
  store.edit('Set tempo', {
    fields: { tempo: bpm },
    slots: { [slot.number]: { pattern: synced, sync: bar, speed: 1 } },
  })
}

export function loadPattern(
  slot: Slot,
  pattern: Pattern,
  name: string,
  speed: number,
  environment: SlotEnvironment,
): void {
  const { clock, store } = environment
  const change = (): Partial<SlotData> => ({
    ...holding(pattern, slot.settings, store.set),
    name,
    speed: clamp(speed, MIN_SPEED, MAX_SPEED),
    playing: true,
  })
  store.checkRoom({ slots: { [slot.number]: change() } })
  if (slot.take) slot.settle()
  const load = (beat: number): void => {
    slot.settle()
    slot.launcher.anchor = beat
    slot.silence()
    slot.edit('Load pattern', change())
  }
  if (clock.running) slot.launcher.onLine(beatsPerBar(store.set.signature), 'starting', load)
  else load(0)
}
