import { onLinux, writeTimespec } from './native'

const SYS_FUTEX: Partial<Record<string, number>> = { x64: 202, arm64: 98, riscv64: 98, loong64: 98 }
const WAIT_PRIVATE = 128
const WAKE_PRIVATE = 129

/** Sleeps on the first cell of an array in shared memory, and wakes the thread that does. */
export interface Futex {
  /** Returns at once unless the cell holds `expected`. It may end early. */
  wait(cells: Int32Array, expected: number, seconds: number): void
  wake(cells: Int32Array): void
}

/**
 * Linux's own futex. `Atomics.wait` and `Atomics.notify` take one lock for the whole process, which V8's compiler
 * threads take too: when one of those loses its core with the lock in hand, every sleeper oversleeps.
 */
export const openFutex = onLinux((libc): Futex => {
  const number = SYS_FUTEX[process.arch]
  const syscall = libc('int syscall(long, void *, long, long, void *)')
  if (!number || syscall(number, new Int32Array(1), WAKE_PRIVATE, 1, null) !== 0) throw new Error('No futex')
  const timeout = new Int32Array(4)
  return {
    wait(cells, expected, seconds) {
      writeTimespec(timeout, 0, seconds)
      syscall(number, cells, WAIT_PRIVATE, expected, timeout)
    },
    wake: (cells) => void syscall(number, cells, WAKE_PRIVATE, 1, null),
  }
})
