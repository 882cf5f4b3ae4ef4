import { openSync, readSync } from 'node:fs'
import type { Library } from '../scheduling/native'

/** Room for 1,024 cores. */
const MASK_BYTES = 128
const THIS_THREAD = 0
/** Of a thread's line in /proc, counted from the one after its name. */
const FIELD = { state: 0, core: 36 } as const

export interface Sighting {
  /** A `queued` thread is ready to run, but another has its core. */
  readonly activity: 'asleep' | 'running' | 'queued'
  readonly core: number
}

/** Another thread of this process, as Linux shows it. */
export interface WatchedThread {
  look(): Sighting
  /** Puts it on any other core. It is not kept there. */
  moveFrom(core: number): void
  /** Keeps the calling thread to the watched one's other cores. */
  stayOff(core: number): void
}

export function watchThread(libc: Library, threadId: number): WatchedThread {
  const getMask = libc('int sched_getaffinity(int, long, void *)')
  const setMask = libc('int sched_setaffinity(int, long, void *)')
  const getTime = libc('int clock_gettime(int, void *)')
  // Node closes it when the calling thread ends.
  const stat = openSync(`/proc/self/task/${threadId}/stat`, 'r')
  const line = Buffer.alloc(1024)
  const [allowed, others] = [new Uint8Array(MASK_BYTES), new Uint8Array(MASK_BYTES)]
  // The clock that `pthread_getcpuclockid` would give. It advances only while the thread runs.
  const clock = (~threadId << 3) | 6
  const timespec = new Int32Array(4)

  function nanosecondsRun(): number {
    getTime(clock, timespec)
    return timespec[2]!
  }

  function allowedBut(core: number): Uint8Array {
    getMask(threadId, MASK_BYTES, allowed)
    others.set(allowed)
    others[core >> 3]! &= ~(1 << (core & 7))
    return others
  }

  return {
    look() {
      const text = line.toString('latin1', 0, readSync(stat, line, 0, line.length, 0))
      const fields = text.slice(text.lastIndexOf(')') + 2).split(' ')
      const core = Number(fields[FIELD.core])
      if (fields[FIELD.state] !== 'R') return { activity: 'asleep', core }
      const before = nanosecondsRun()
      return { activity: nanosecondsRun() === before ? 'queued' : 'running', core }
    },
    moveFrom(core) {
      if (setMask(threadId, MASK_BYTES, allowedBut(core)) === 0) setMask(threadId, MASK_BYTES, allowed)
    },
    stayOff: (core) => void setMask(THIS_THREAD, MASK_BYTES, allowedBut(core)),
  }
}
