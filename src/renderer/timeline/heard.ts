import type { Lane, Pattern } from '../../core/model/pattern/pattern'
import { shapeLane } from '../../core/model/pattern/shape'
import type { SlotData } from '../../core/model/set/slot'
import { session } from '../state/session.svelte'

/** A lane after quantising, smoothing and closing the seam. */
export function heardLane({ quantise, closeSeam, freeGrid }: SlotData, pattern: Pattern, lane: Lane): Lane {
  return shapeLane(pattern, lane, { quantise, closeSeam, freeGrid, bpm: session.live.transport.tempo })
}
