const offset = Number(process.hrtime.bigint()) / 1e9 - performance.now() / 1000

/** Seconds on the system's steady clock, which reads the same on every thread. */
export function monotonicNow(): number {
  return performance.now() / 1000 + offset
}
