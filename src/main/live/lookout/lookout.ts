import { onLinux } from '../scheduling/native'
import type { Alarms } from './alarms'

/** The thread can be ended only between two waits. */
const WAIT_MS = 500
const PAUSE_MICROSECONDS = 200
/** After that, the watched thread is busy or blocked, and no core will help it. */
const MOST_SWAPS = 25
/** Room for 1,024 cores. */
const MASK_BYTES = 128
const THIS_THREAD = 0

export interface LookoutData {
  readonly alarm: number
  /** The kernel's number for the watched thread. */
  readonly threadId: number
  /** Its cell is set when the lookout is to end. */
  readonly dismissed: Int32Array
}

export interface Cores {
  allowed(threadId: number): number[]
  confine(threadId: number, cores: readonly number[]): void
  pause(): void
}

export const openCores = onLinux((libc): Cores => {
  const getMask = libc('int sched_getaffinity(int, long, void *)')
  const setMask = libc('int sched_setaffinity(int, long, void *)')
  const usleep = libc('int usleep(int)')
  const mask = new Uint8Array(MASK_BYTES)
  return {
    allowed(threadId) {
      if (getMask(threadId, MASK_BYTES, mask) !== 0) return []
      const all = Array.from({ length: MASK_BYTES * 8 }, (_, core) => core)
      return all.filter((core) => mask[core >> 3]! & (1 << (core & 7)))
    },
    confine(threadId, cores) {
      mask.fill(0)
      for (const core of cores) mask[core >> 3]! |= 1 << (core & 7)
      setMask(threadId, MASK_BYTES, mask)
    },
    pause: () => void usleep(PAUSE_MICROSECONDS),
  }
})

/**
 * Linux can leave a thread that has woken behind another until the next tick, 4 ms or more, even while another core
 * would have it. So the watched thread keeps to one half of the cores, and the lookout sleeps on the other. When the
 * alarm says that the thread is late, they swap.
 */
export function keepLookout({ alarm, threadId, dismissed }: LookoutData, alarms: Alarms, cores: Cores): void {
  const allowed = cores.allowed(threadId)
  if (allowed.length < 2) return
  const halves = [0, 1].map((half) => allowed.filter((_, index) => index % 2 === half))
  function swap(): void {
    halves.reverse()
    cores.confine(threadId, halves[0]!)
    cores.confine(THIS_THREAD, halves[1]!)
  }

  swap()
  while (Atomics.load(dismissed, 0) === 0) {
    for (let swaps = 0; alarms.isRinging(alarm, swaps === 0 ? WAIT_MS : 0); swaps++) {
      if (swaps < MOST_SWAPS) swap()
      else alarms.silence(alarm)
      cores.pause()
    }
  }
  cores.confine(threadId, allowed)
}
