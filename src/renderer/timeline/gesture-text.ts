import type { ControlLane, Trigger } from '../../core/model/pattern/pattern'
import { patternsOf } from '../../core/model/set/clips'
import { slotLabel } from '../../core/model/set/slot'
import { emptyNoteLane } from '../../core/model/pattern/notes'
import { formatSpeed } from '../slots/slot-text'
import { session } from '../state/session.svelte'
import { formatPercent } from '../ui/time-text'
import { pitchNames } from './pitch-names'
import { usedPitches } from './scales'

/** Such as "Latest", "2 back" or "1.5 back". */
export function formatBlend(blend: number): string {
  return blend === 0 ? 'Latest' : `${Number(blend.toFixed(2))} back`
}

/** The keys that a slot's clips play, lowest first, and what each is called there. */
export function keysOfSlot(number: number): { keys: number[]; name: (pitch: number) => string } {
  const slot = session.set.slots[number - 1]!
  const lanes = patternsOf(slot).flatMap(({ lanes }) => lanes.filter((lane) => lane.kind === 'notes'))
  const { kit, name } = pitchNames(slot, lanes[0] ?? emptyNoteLane(1, null), session.set.instruments)
  const used = new Set(lanes.flatMap(usedPitches))
  const all = kit?.order ?? [...Array(128).keys()]
  // A slot with no notes yet is played by hand, on any key.
  return { keys: all.filter((key) => used.size === 0 || used.has(key)), name }
}

function describeTrigger({ slot, pitch }: Trigger, own: number): string {
  const note = pitch === null ? 'each note' : keysOfSlot(slot ?? own).name(pitch)
  return slot === null ? `At ${note}` : `At ${note} of ${slotLabel(session.set.slots[slot - 1]!, slot)}`
}

/** A few words for each way in which a lane of that slot is more than a plain loop. */
export function gestureTags({ settings, takes }: ControlLane, slot: number): string[] {
  const { mode, trigger, speed, fade, blend, vary } = settings
  const hasTakes = takes.length > 0
  return [
    mode === 'add' && 'Layer',
    trigger && describeTrigger(trigger, slot),
    speed !== 1 && formatSpeed(speed),
    fade > 0 && `Fade ${formatPercent(fade)}`,
    hasTakes && `${takes.length + 1} takes`,
    hasTakes && blend > 0 && formatBlend(Math.min(blend, takes.length)),
    hasTakes && vary > 0 && `Vary ${formatPercent(vary)}`,
  ].filter((tag) => typeof tag === 'string')
}
