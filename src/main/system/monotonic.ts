// The global of that name is a getter, which costs as much as reading the clock.
import { performance } from 'node:perf_hooks'

/** A delay between the two readings makes the difference too small, and the first use of `performance` takes 1 ms. */
const offset = Math.max(
  ...Array.from({ length: 8 }, () => Number(process.hrtime.bigint()) / 1e9 - performance.now() / 1000),
)

/** Seconds on the system's steady clock, which reads the same on every thread. */
export function monotonicNow(): number {
  return performance.now() / 1000 + offset
}
