// The hottest loops of the sound, in AssemblyScript with SIMD. After a change, run:
// npx tsx scripts/build-kernels.ts
import {
  BLEND,
  BLOCK,
  LANE_SAMPLES,
  PLAIN_QUEUE,
  PLAIN_WORDS,
  STATE_WORDS,
} from '../core/sound/kernels/layout'
import { drive, driveFiltered, drivePlainly, prepareDrive } from './drive'
import { ladder } from './ladder'
import { loadLanes, state, storeLanes } from './lanes'
import { all, subtract } from './vectors'

export { renderPiano } from './piano'
export { reverberate } from './reverb'
export { prepareZones, renderZones, sumZones } from './zones'

const DRIVE = 0
const LADDER = 1
const PLAIN_LADDER = 2

function runQueue(count: i32, frames: i32, remaining: i32, job: i32): void {
  const queue = job == PLAIN_LADDER ? PLAIN_QUEUE : 0
  const words = job == PLAIN_LADDER ? PLAIN_WORDS : STATE_WORDS
  for (let place = queue; place < queue + 4 * count; place += 16) {
    loadLanes(place, queue + 4 * count, frames, words)
    prepareDrive()
    const blends = !i32x4.all_true(f32x4.ge(state(BLEND), all(1)))
    let toCome = all(f32(remaining) / f32(BLOCK))
    for (let at = 0; at < 16 * frames; at += 16) {
      toCome = subtract(toCome, all(1 / f32(BLOCK)))
      let sample = v128.load(at, LANE_SAMPLES)
      if (job == DRIVE) sample = inline.always(drive(sample, toCome))
      else sample = inline.always(ladder(sample, toCome))
      if (job == LADDER) sample = inline.always(driveFiltered(sample, toCome, blends))
      if (job == PLAIN_LADDER) sample = inline.always(drivePlainly(sample, toCome))
      v128.store(at, sample, LANE_SAMPLES)
    }
    storeLanes(frames, words)
  }
}

/** Filters and saturates the samples of the slots of both queues in place. `remaining` is the rest of the block. */
export function filterQueues(count: i32, plainCount: i32, frames: i32, remaining: i32): void {
  inline.always(runQueue(count, frames, remaining, LADDER))
  inline.always(runQueue(plainCount, frames, remaining, PLAIN_LADDER))
}

/** Only saturates those of the first. */
export function driveQueue(count: i32, frames: i32, remaining: i32): void {
  inline.always(runQueue(count, frames, remaining, DRIVE))
}
