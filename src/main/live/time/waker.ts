import { clamp } from '../../../core/util/numbers'
import type { Doorbell } from './doorbell'

/** How far ahead of its time an event may be worked out. Input waits while it is, so this stays small. */
export const HEAD_START = 0.0003
/** The extra time needed to work out many events that fall on one moment. */
const CROWD_TIME = 0.0002
/** From a sleep this long a core wakes more slowly, and with cold caches. */
const DEEP_SLEEP = 0.004
const DEEP_SLEEP_TIME = 0.00008

const MIN_OVERSHOOT = 0.00002
/** Windows wakes sleepers on a tick of 15.6 ms. Elsewhere more than this is a busy machine, where spinning is no help. */
const MAX_OVERSHOOT = process.platform === 'win32' ? 0.016 : 0.0002
/** A wait that times out this far short of its aim was cut short by the clock skipping the computer's sleep. */
const FAR_TOO_EARLY = 0.016
// Three steps down balance one step up, so the estimate settles on the upper quartile. A higher quantile would chase
// the delays of a busy machine, and spinning through those only costs the thread its priority.
const STEP_DOWN = 0.97
const STEP_UP = STEP_DOWN ** -3
/** From the upper quartile to the worst case, when overshoots are spread evenly over a tick. */
const SAFETY = 1.4

/** Sleeps until just before a moment, by a margin that follows how late this system's sleeps end. */
export class Waker {
  private overshoot = 0.0002

  constructor(
    private readonly now: () => number,
    private readonly doorbell: Pick<Doorbell, 'rung' | 'wait'>,
    private readonly maxOvershoot = MAX_OVERSHOOT,
  ) {}

  get margin(): number {
    return this.overshoot * SAFETY
  }

  /** Returns true no earlier than `HEAD_START` before `due`, or false as soon as the doorbell rings. */
  approach(due: number, crowded = false): boolean {
    const now = this.now()
    const extra = crowded ? CROWD_TIME : due - now > DEEP_SLEEP ? DEEP_SLEEP_TIME : 0
    const wakeAt = due - this.margin - extra
    const sleep = wakeAt - now
    if (sleep > 0) {
      this.doorbell.wait(sleep)
      const overshoot = this.now() - wakeAt
      if (this.doorbell.rung || overshoot < -FAR_TOO_EARLY) return false
      this.adapt(overshoot > this.overshoot ? STEP_UP : STEP_DOWN)
    } else if (-sleep < this.margin - HEAD_START) {
      // With a margin wider than the gaps between events the thread never sleeps, and so never measures. Shrink it
      // slowly.
      this.adapt(0.999)
    }
    while (this.now() < due - HEAD_START) if (this.doorbell.rung) return false
    return true
  }

  spinUntil(due: number): void {
    while (this.now() < due) continue
  }

  private adapt(factor: number): void {
    this.overshoot = clamp(this.overshoot * factor, MIN_OVERSHOOT, this.maxOvershoot)
  }
}
