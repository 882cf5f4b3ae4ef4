// Changes to a slot that can be undone, and what has to be stored along with them.
import { hasDriftingLanes } from '../../model/pattern/lanes'
import type { Playhead } from '../../model/pattern/motion'
import { loopSpan, type Pattern } from '../../model/pattern/pattern'
import { gridStep } from '../../model/pattern/quantise'
import { hasOtherClips, syncFor } from '../../model/set/clips'
import type { Joining } from '../../model/set/history'
import { beatsPerBar } from '../../model/set/set'
import type { SlotData } from '../../model/set/slot'
import type { Change } from '../../model/set/store'
import { UserError } from '../../util/user-error'
import { RestingClip } from './resting-clip'
import type { Slot } from './slot'

/** If the change moves the playhead, undo moves it back. */
export function editSlot(
  slot: Slot,
  label: string,
  change: Partial<SlotData>,
  joining: Joining = {},
  { fields, clips }: Pick<Change, 'fields' | 'clips'> = {},
): void {
  const { store, router } = slot.environment
  fixFreeGrid(slot)
  const { quantise, pattern, playing } = slot.settings
  const hasNewUnit = change.pattern && change.pattern.unit !== pattern?.unit
  const hasNewGrid = hasNewUnit || (change.quantise && change.quantise.grid !== quantise.grid)
  const stored = {
    ...(hasNewGrid && { freeGrid: 0 }),
    ...(hasNewUnit && { serial: nextSerial(slot) }),
    // A loop that is made a one-shot is stopped by that, so undo has to start it again.
    ...(change.direction === 'oneShot' && playing && { playing }),
    ...change,
  }
  const moves =
    'speed' in change || 'direction' in change || (change.pattern && !sameSpan(change.pattern, pattern))
  // Which pass it is on matters only while a lane drifts, and may be forgotten in between.
  const changesDrift =
    change.pattern && pattern && hasDriftingLanes(change.pattern) !== hasDriftingLanes(pattern)
  const playheads =
    (moves || changesDrift) && !(slot instanceof RestingClip) ? { [slot.id]: slot.playhead } : {}
  store.edit(label, { fields, ...slot.change(stored, clips) }, { ...joining, playheads })
  // A lane may have nothing left in the loop, and then leaves its control where it is.
  if (moves) router.released.emit()
}

/** The slot's pattern with everything that has been overdubbed so far. */
export function patternToEdit(slot: Slot): Pattern {
  if (slot.inTake) throw new UserError(`Slot ${slot.number} is recording. Close the loop first.`)
  if (!slot.pattern) throw new UserError(`${placeLabel(slot)} is empty. Record something first.`)
  return slot.pattern
}

function placeLabel({ number, settings }: Slot): string {
  return hasOtherClips(settings) ? `Clip ${settings.clip} of slot ${number}` : `Slot ${number}`
}

/** Edits with the same `transaction` are one step to undo. */
export function editPattern(
  slot: Slot,
  label: string,
  pattern: Pattern,
  transaction?: Joining['transaction'],
): void {
  slot.environment.store.checkRoom(slot.change({ pattern }))
  editSlot(slot, label, { pattern }, { transaction })
}

/** Stores an unrelated pattern, or none. Undo brings back the old one, playing from `playhead` if that is not null. */
export function storeNewPattern(
  slot: Slot,
  label: string,
  change: Partial<SlotData> & Pick<SlotData, 'playing'>,
  playhead: Playhead | null,
  transaction?: Joining['transaction'],
  clips?: Change['clips'],
): void {
  fixFreeGrid(slot)
  slot.environment.alignment.retire(slot.id, change.clip ?? slot.settings.clip)
  const playheads = slot instanceof RestingClip ? {} : { [slot.id]: playhead }
  const stored = slot.change({ freeGrid: 0, ...change, serial: nextSerial(slot) }, clips)
  slot.environment.store.edit(label, stored, { transaction, playheads })
}

/** A pattern with the `sync` that has to go with it: free for one in seconds, synced for one in beats. */
export function patternAndSync(slot: Slot, pattern: Pattern | null): Pick<SlotData, 'pattern' | 'sync'> {
  const bar = beatsPerBar(slot.environment.store.set.signature)
  return { pattern, sync: syncFor(pattern, slot.settings.sync, bar) }
}

/** Stores a free loop's quantising step as it is heard at a tempo, before the tempo or the loop's length changes. */
export function fixFreeGrid(slot: Slot, bpm = slot.environment.store.set.tempo): void {
  const { pattern, quantise, freeGrid } = slot.settings
  if (pattern?.unit === 'seconds' && quantise.grid > 0 && freeGrid === 0)
    slot.update({ freeGrid: gridStep(pattern, { quantise, freeGrid, bpm }) })
}

/** A serial tells a scene whether a slot still has the pattern that it stored. With no scenes, all are 0. */
export function nextSerial({ environment }: Slot): number {
  const starts = environment.store.set.scenes.flatMap((scene) => scene.starts ?? [])
  return Math.max(-1, ...starts.map(({ serial }) => serial)) + 1
}

function sameSpan(a: Pattern, b: Pattern | null): boolean {
  return a.unit === b?.unit && loopSpan(a).start === loopSpan(b).start && loopSpan(a).end === loopSpan(b).end
}
