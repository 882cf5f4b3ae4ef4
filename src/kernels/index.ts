// The hottest loops of the sound, in AssemblyScript with SIMD. After a change, run:
// npx tsx scripts/build-kernels.ts
import { driveFilteredLanes, driveLanes } from './drive'
import { filterLanes } from './ladder'
import { loadLanes, storeLanes } from './lanes'

export { renderPiano } from './piano'

/** Filters and saturates the samples of the queued slots in place. `remaining` is the rest of the block. */
export function filterQueue(count: i32, frames: i32, remaining: i32): void {
  for (let index = 0; index < count; index += 4) {
    loadLanes(index, count, frames)
    filterLanes(frames, remaining)
    driveFilteredLanes(frames, remaining)
    storeLanes(frames)
  }
}

/** Only saturates them. */
export function driveQueue(count: i32, frames: i32, remaining: i32): void {
  for (let index = 0; index < count; index += 4) {
    loadLanes(index, count, frames)
    driveLanes(frames, remaining)
    storeLanes(frames)
  }
}
