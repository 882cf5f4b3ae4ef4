import type { Lane } from '../../core/model/pattern/pattern'

/** Whether a lane only sets something up, as a song's volume and program do. An empty one is waiting to be drawn in. */
export function neverMoves(lane: Lane): boolean {
  if (lane.kind === 'notes' || lane.times.length === 0) return false
  if (lane.kind === 'data') return lane.times.at(-1) === 0
  if (lane.takes.length > 0) return false
  const first = lane.times[0] === 0 ? lane.values[0] : (lane.initial ?? lane.values[0])
  return lane.values.every((value) => value === first)
}
