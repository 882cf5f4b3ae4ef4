import type { Lookout } from '../lookout/lookout-thread'
import type { Doorbell } from '../time/doorbell'

/**
 * RealtimeKit has the kernel kill the whole process if a real-time thread runs for 200 ms without sleeping, so the
 * sender rests long before that, however much there is to send.
 */
const LONGEST_RUN = 0.02
const REST = 0.0002
/** A shorter wait may end before the thread has left its core. */
const REAL_SLEEP = 0.0001
/** Waking takes about this long, so a sleep ends this much early and a message due so soon goes now. */
const WAKING = 0.00005

/** How the sender waits. It never spins: on a busy machine that would cost it its turn. */
export class Sleeper {
  /** How far ahead of its time a message may go. Where sleeps end on a tick, half of one centres the error. */
  readonly early: number
  lookout: Lookout | undefined
  private awakeSince: number

  constructor(
    private readonly now: () => number,
    private readonly doorbell: Pick<Doorbell, 'wait' | 'rest'>,
    private readonly tick: number,
  ) {
    this.early = Math.max(WAKING, tick / 2)
    this.awakeSince = now()
  }

  /** It may end sooner, as when the doorbell rings. Call it between any two short runs of work. Returns the time. */
  sleepUntil(due: number): number {
    const start = this.now()
    if (start - this.awakeSince > LONGEST_RUN && this.tick === 0) {
      this.doorbell.rest(REST)
      return (this.awakeSince = this.now())
    }
    const seconds = due - this.early - start
    if (seconds <= 0) return start
    this.lookout?.expectIn(seconds)
    // Windows counts whole milliseconds, and a wait for less returns at once.
    this.doorbell.wait(this.tick > 0 ? Math.max(1, Math.round(seconds * 1000)) / 1000 : seconds)
    const end = this.now()
    if (end - start >= REAL_SLEEP) this.awakeSince = end
    return end
  }
}
