import { controlNames, controlOfLane, lanesOfControl, shownLanes } from '../../core/model/named-lanes'
import { laneKey, type Lane, type Pattern } from '../../core/model/pattern/pattern'
import { slotDestination } from '../hardware/control-view'
import { session } from '../state/session.svelte'
import { neverMoves } from './still'

interface FoldedLanes {
  /** From top to bottom. */
  readonly inView: readonly Lane[]
  /** Those that never move, whether they are folded away or not. */
  readonly still: readonly Lane[]
  readonly folded: readonly Lane[]
}

/** Owns which of the selected slot's lanes are in view. */
class Folding {
  /** The key of a lane that has the whole timeline to itself. */
  enlarged = $state<string | null>(null)
  /** The lanes that never move are shown too. */
  isOpen = $state(false)
  /** A lane that was seen to move, or to be empty, stays: an edit must not fold it away from under the pointer. */
  private staying = $state.raw(new Set<string>())

  reset(): void {
    this.enlarged = null
    this.isOpen = false
    this.staying = new Set()
  }

  arrange(pattern: Pattern | null): FoldedLanes {
    if (!pattern) return { inView: [], still: [], folded: [] }
    const names = controlNames(session.set.midi, slotDestination())
    const all = shownLanes(pattern, names)
    const enlarged = all.filter((lane) => laneKey(lane) === this.enlarged)
    if (enlarged.length > 0) return { inView: enlarged, still: [], folded: [] }
    for (const lane of all) {
      const control = controlOfLane(lane, names)
      if (!(control ? lanesOfControl(pattern, control) : [lane]).every(neverMoves))
        this.staying.add(laneKey(lane))
    }
    const moving = all.filter((lane) => this.staying.has(laneKey(lane)))
    if (moving.length === 0) return { inView: all, still: [], folded: [] }
    const still = all.filter((lane) => !this.staying.has(laneKey(lane)))
    return this.isOpen
      ? { inView: [...moving, ...still], still, folded: [] }
      : { inView: moving, still, folded: still }
  }
}

export const folding = new Folding()
