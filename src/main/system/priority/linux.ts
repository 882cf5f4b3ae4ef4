import { namesOf, type Grant, type Priority } from './grant'
import { loadLibrary, succeeds, type LoadLibrary } from '../native'

/** Above every ordinary thread, and below the audio threads of Chromium, JACK and PipeWire. */
const REAL_TIME_PRIORITY = 2
/**
 * A thread with a shorter slice than the running one may take its core on waking. The sender's is the shortest that the
 * kernel allows, so that it also comes before the engine; an ordinary one is at least 0.7 ms.
 */
const SLICE_NS = { realTime: 100_000, brief: 100_000, prompt: 500_000 }

const SCHED_OTHER = 0
const SCHED_FIFO = 1
const SCHED_FLAG_RESET_ON_FORK = 1
const PR_SET_TIMERSLACK = 29
/** The number of sched_setattr, which older C libraries do not wrap. That of sched_getattr follows it. */
const SCHED_SETATTR: Partial<Record<string, number>> = {
  x64: 314,
  ia32: 351,
  arm: 380,
  arm64: 274,
  riscv64: 274,
  loong64: 274,
}
/** The 32-bit words of `struct sched_attr`. */
const ATTR = { size: 0, policy: 1, flags: 2, nice: 4, priority: 5, runtime: 6, words: 12 } as const

/** Real-time priority needs an `rtprio` limit; the rest is open to anyone. It never throws. */
export function requestOnLinux(priority: Priority, load: LoadLibrary = loadLibrary): Grant {
  const number = SCHED_SETATTR[process.arch]
  const syscall = (...args: unknown[]): boolean =>
    load(null)('long syscall(long, long, void *, long, long)')(...args) === 0
  function read(): Int32Array {
    const attr = new Int32Array(ATTR.words)
    if (!number || !syscall(number + 1, 0, attr, attr.byteLength, 0)) throw new Error('No sched_getattr')
    return attr
  }
  function change(policy: number, priority: number, runtime: number, flags: number): boolean {
    // The niceness stays as it is, since lowering it needs privilege.
    const attr = read()
    attr[ATTR.policy] = policy
    attr[ATTR.priority] = priority
    attr[ATTR.runtime] = runtime
    attr[ATTR.flags]! |= flags
    return syscall(number, 0, attr, 0, 0)
  }

  const realTime =
    priority === 'realTime' &&
    succeeds(() => change(SCHED_FIFO, REAL_TIME_PRIORITY, 0, SCHED_FLAG_RESET_ON_FORK))
  if (realTime) return { realTime, tick: 0, granted: ['real-time priority'] }
  // Kernels before 6.12 accept a slice and ignore it, which reading it back shows.
  const shortSlice = succeeds(
    () => change(SCHED_OTHER, 0, SLICE_NS[priority], 0) && read()[ATTR.runtime] === SLICE_NS[priority],
  )
  const noSlack = succeeds(
    () => load(null)('int prctl(int, long, long, long, long)')(PR_SET_TIMERSLACK, 1, 0, 0, 0) === 0,
  )
  return {
    realTime,
    tick: 0,
    granted: namesOf({ 'a short time slice': shortSlice, 'exact timers': noSlack }),
  }
}
