import type { Motion } from '../../core/model/pattern/motion'
import type { ControlLane } from '../../core/model/pattern/pattern'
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
