// Starts a slot's player in the right place, and tells the alignment where that is.
import { hasDriftingLanes } from '../../model/pattern/lanes'
import { cycleOf, type Motion, type Playhead } from '../../model/pattern/motion'
import { leadInOf } from '../../model/pattern/pattern'
import type { SlotData } from '../../model/set/slot'
import { JUST_EARLY } from '../../model/pattern/touch'
import { modulo } from '../../util/numbers'
import { sameData } from '../../util/objects'
import type { Entry } from '../looper/player'
import { travelNow } from '../looper/playhead'
import { fixFreeGrid } from './edits'
import type { Slot } from './slot'
import { playingState } from './slot-state'

/** The motion on the clock that has come as far as `travel` at `beat`. */
export function motionFrom(slot: Slot, beat: number, travel = 0): Motion {
  const { clock } = slot.environment
  const { pattern, speed } = slot.settings
  const at = pattern!.unit === 'beats' ? beat : beat === clock.beat ? clock.now : clock.timeOfBeat(beat)
  return { unit: pattern!.unit, at, travel, speed }
}

/** Enters the playing state. By default it comes in at the motion's own travel, and catches up if that is past. */
export function launch(
  slot: Slot,
  motion: Motion,
  overdub: boolean,
  rank?: number,
  entry = entryAt(slot, motion.travel),
): void {
  slot.enter(playingState(overdub))
  startPlayer(slot, motion, rank, entry)
  slot.looper.setOverdub(overdub)
}

/** Leaves the state as it is. */
export function startPlayer(slot: Slot, motion: Motion, rank?: number, entry?: Entry): void {
  // The player first, because planning changes the set, and the slot then takes its playhead from the player.
  slot.looper.restartAlong(motion, entry)
  plan(slot, motion, rank)
}

export function stopPlayer(slot: Slot): void {
  slot.looper.stop()
  place(slot, null)
}

/** Silences the present clip for good, just before another becomes the present one. That may bring its own deck. */
export function leaveClip(slot: Slot, deck = slot.deck): void {
  fixFreeGrid(slot)
  slot.looper.settle()
  if (slot.looper.playing) slot.output.soften()
  stopPlayer(slot)
  slot.adopt(deck)
}

/** Says where the loop will be, with nothing sounding yet. While the transport is stopped, `motion.at` stands for Play. */
export function plan(slot: Slot, motion: Motion, rank = slot.environment.ranks.next()): void {
  const { alignment } = slot.environment
  const aligned = alignment.running
    ? alignment.fromClock(motion)
    : alignment.fromStart(slot.settings, motion.travel)
  place(slot, { motion: aligned, rank })
}

export function place(slot: Slot, playhead: Playhead | null): void {
  slot.placedWith = slot.settings
  if (playhead) slot.output.rank = slot.environment.ranks.of(playhead.rank)
  slot.environment.alignment.place(slot.id, playhead)
}

/** Copies the running player's motion into the alignment, since an edit or a jump may have changed it. */
export function placeAtPlayer(slot: Slot, rank = slot.playhead!.rank): void {
  const motion = slot.environment.alignment.fromClock(slot.looper.player.motion!)
  const isSame = rank === slot.playhead?.rank && sameData(motion, slot.playhead.motion)
  if (!isSame || hasChangedCycle(slot)) place(slot, { motion, rank })
}

/** Whether the loop goes round in another way than when it was last placed. */
export function hasChangedCycle({ placedWith, settings }: Slot): boolean {
  return describeCycle(placedWith) !== describeCycle(settings)
}

/** How the player comes in at a travel: with the lead-in at the loop's top, and with held notes anywhere else. */
export function entryAt(slot: Slot, travel: number, since?: number): Entry {
  const { pattern, direction } = slot.settings
  const leadIn = direction === 'forward' || direction === 'oneShot' ? leadInOf(pattern!) : 0
  if (modulo(travel + 1e-6, cycleOf(pattern!, direction)) < 2e-6)
    return { travel, leadIn, chases: since !== undefined, since }
  // In mid-loop too, the notes of a beat may lie just ahead of it.
  return { travel, leadIn: Math.max(leadIn, JUST_EARLY[pattern!.unit]), chases: true, since }
}

/** How the player comes in as if it had been going along `motion` for some time: with the notes that would be sounding. */
export function entryUnderWay(slot: Slot, motion: Motion): Entry {
  return { travel: travelNow(slot.environment.clock, motion), leadIn: 0, chases: true }
}

function describeCycle(settings: SlotData | null): string {
  if (!settings?.pattern) return ''
  const { pattern, direction, speed } = settings
  return [pattern.unit, cycleOf(pattern, direction), direction, speed, hasDriftingLanes(pattern)].join()
}
