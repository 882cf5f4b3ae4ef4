/** Failures closer together than this are taken to have one cause. */
const SAME_TROUBLE_MS = 30_000

/** Counts the failures of a part that is started again each time. */
export class FailureStreak {
  private length = 0
  private restartedAt = -Infinity

  /** Returns how many there have been in a row. `waitMs` gives, for that number, how long the part then stays down. */
  add(waitMs: (length: number) => number = () => 0): number {
    this.length = performance.now() - this.restartedAt < SAME_TROUBLE_MS ? this.length + 1 : 1
    this.restartedAt = performance.now() + waitMs(this.length)
    return this.length
  }
}
