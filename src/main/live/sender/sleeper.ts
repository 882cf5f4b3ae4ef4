import type { Wakeup } from '../../threads/wakeup'

/** Waking takes about this long, so a sleep ends this much early and a message due so soon goes now. */
const WAKING = 0.00005

/** How the sender waits. It never spins: on a busy machine that would cost it its turn. */
export class Sleeper {
  /** How far ahead of its time a message may go. Where sleeps end on a tick, half of one centres the error. */
  readonly early: number

  constructor(
    private readonly now: () => number,
    private readonly wakeup: Pick<Wakeup, 'wait'>,
    private readonly tick: number,
  ) {
    this.early = Math.max(WAKING, tick / 2)
  }

  /** It ends sooner if the thread is notified. */
  sleepUntil(due: number): void {
    const seconds = due - this.early - this.now()
    // Windows counts whole milliseconds, and a wait for less returns at once.
    if (seconds > 0)
      this.wakeup.wait(this.tick > 0 ? Math.max(1, Math.round(seconds * 1000)) / 1000 : seconds)
  }
}
