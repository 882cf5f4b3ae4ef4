import { onLinux, writeTimespec } from '../scheduling/native'

const CLOCK_MONOTONIC = 1
const NONBLOCK_AND_CLOEXEC = 0o4000 | 0o2000000
const POLLIN = 1
/** Time for a thread to wake and do its usual work, so that its lookout seldom wakes at all. */
const GRACE = 0.00015

/** Timers of the kernel, known by a number that any thread can use. One rings until it is next set. */
export interface Alarms {
  /** Returns 0 or less if it fails. An alarm is never closed, since another thread may still be waiting for it. */
  create(): number
  set(alarm: number, inSeconds: number): void
  /** Waits up to `ms` for it to ring. */
  isRinging(alarm: number, ms: number): boolean
  /** Ends its ringing. If it has been set again meanwhile, it stays set. */
  silence(alarm: number): void
}

export const openAlarms = onLinux((libc): Alarms => {
  const create = libc('int timerfd_create(int, int)')
  const setTime = libc('int timerfd_settime(int, int, void *, void *)')
  const poll = libc('int poll(void *, long, int)')
  const read = libc('long read(int, void *, long)')
  const itimerspec = new Int32Array(8)
  const pollfd = new Int32Array(2)
  const count = new Int32Array(2)
  return {
    create: () => Number(create(CLOCK_MONOTONIC, NONBLOCK_AND_CLOEXEC)),
    set(alarm, inSeconds) {
      writeTimespec(itimerspec, 4, inSeconds)
      setTime(alarm, 0, itimerspec, null)
    },
    isRinging(alarm, ms) {
      pollfd[0] = alarm
      pollfd[1] = POLLIN
      return poll(pollfd, 1, ms) === 1
    },
    silence: (alarm) => void read(alarm, count, count.byteLength),
  }
})

/** The thread that the alarm watches counts as late from then until the alarm is next set. */
export function expectIn(alarm: number, seconds: number): void {
  openAlarms()?.set(alarm, seconds + GRACE)
}
