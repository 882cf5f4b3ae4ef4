import type { Motion } from '../../core/model/pattern/motion'
import { laneKey, type ControlLane, type Lane } from '../../core/model/pattern/pattern'
import type { SlotData } from '../../core/model/set/slot'
import { isTaking } from '../slots/slot-text'
import { session } from '../state/session.svelte'

export interface LoopingLane {
  readonly slot: SlotData
  readonly number: number
  readonly lane: ControlLane
  readonly motion: Motion
}

/** The curves that are playing now. Of several on one control, the last is heard, and so is every layer. Reactive. */
export function loopingLanes(): readonly LoopingLane[] {
  return lanes
}

/** It is the one that the keys and knobs for "the last knob" shape. Reactive. */
export function isInHand(slot: number, lane: Lane): boolean {
  const { inHand } = session.live.turning
  return inHand?.slot === slot && inHand.lane === laneKey(lane)
}

const lanes = $derived.by(findLanes)

function findLanes(): LoopingLane[] {
  return session.set.slots
    .flatMap((slot, index) => {
      const { motion, audible, phase } = session.live.slots[index]!
      if (!motion || !audible || isTaking(phase)) return []
      return (slot.pattern?.lanes ?? []).flatMap((lane) =>
        lane.kind === 'control' && !lane.settings.muted && lane.times.length > 0
          ? { slot, number: index + 1, lane, motion }
          : [],
      )
    })
    .sort((a, b) => a.slot.rank - b.slot.rank)
}
