import { onLinux, writeTimespec, type Library } from '../scheduling/native'

const CLOCK_MONOTONIC = 1
const CLOEXEC = 0o2000000
const EPOLL_CTL_ADD = 1
/** EPOLLIN and EPOLLET: once each time that there is something new to read, however long it goes unread. */
const ON_EACH_ARRIVAL = 1 | (1 << 31)
/** Time for a thread to wake and do its usual work, so that its lookout seldom wakes at all. */
const GRACE = 0.00015

/** Timers of the kernel, known by a number that any thread can use. */
export interface Alarms {
  /** Returns 0 or less if it fails. An alarm is never closed, since another thread may still be about to set it. */
  create(): number
  set(alarm: number, inSeconds: number): void
}

export const openAlarms = onLinux((libc): Alarms => {
  const create = libc('int timerfd_create(int, int)')
  const setTime = libc('void timerfd_settime(int, int, void *, void *)')
  const itimerspec = new Int32Array(8)
  return {
    create: () => Number(create(CLOCK_MONOTONIC, CLOEXEC)),
    set(alarm, inSeconds) {
      writeTimespec(itimerspec, 4, inSeconds)
      setTime(alarm, 0, itimerspec, null)
    },
  }
})

/** The lookout looks in shortly after that, unless the alarm is set again first. */
export function expectIn(alarm: number, seconds: number): void {
  openAlarms()?.set(alarm, seconds + GRACE)
}

export interface Listener {
  /** Waits up to `ms` for an alarm to ring or a descriptor to get something to read. Each does so only once. */
  wait(ms: number): boolean
  pause(seconds: number): void
  close(): void
}

export function listenTo(libc: Library, descriptors: readonly number[]): Listener {
  const wait = libc('int epoll_wait(int, void *, int, int)')
  const usleep = libc('int usleep(int)')
  const epoll = libc('int epoll_create1(int)')(CLOEXEC)
  for (const descriptor of descriptors) {
    const add = libc('int epoll_ctl(int, int, int, void *)')
    if (add(epoll, EPOLL_CTL_ADD, descriptor, Int32Array.of(ON_EACH_ARRIVAL, 0, 0, 0)) !== 0)
      throw new Error(`Descriptor ${descriptor} cannot be waited for`)
  }
  const events = new Int32Array(4 * descriptors.length)
  return {
    wait: (ms) => wait(epoll, events, descriptors.length, ms) > 0,
    pause: (seconds) => void usleep(Math.round(seconds * 1e6)),
    close: () => void libc('int close(int)')(epoll),
  }
}
