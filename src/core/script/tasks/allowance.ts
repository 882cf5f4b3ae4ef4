import { STEPS_PER_WAKE } from '../sandbox/budget'

/** Token buckets: each ration may be used in a burst, and refills at a steady rate in logical time. */
const RATIONS = {
  steps: { burst: 1.25 * STEPS_PER_WAKE, perSecond: 5 * STEPS_PER_WAKE },
  hastyWakes: { burst: 500, perSecond: 200 },
  prints: { burst: 1000, perSecond: 1000 },
  notes: { burst: 1000, perSecond: 4000 },
}
export type Ration = keyof typeof RATIONS

export const EXCESS: Record<Ration, string> = {
  steps: 'This does more work than there is time for between its waits',
  hastyWakes: 'This keeps coming round with no wait, or almost none. Give it a longer wait',
  prints: `This prints too much: over ${RATIONS.prints.burst} lines at once, or ${RATIONS.prints.perSecond} a second`,
  notes: `This plays too much: over ${RATIONS.notes.burst} notes or messages at once, or ${RATIONS.notes.perSecond} a second`,
}

/** Limits what a task does over many wake-ups. `Budget` limits a single one. */
export class Allowance {
  /** Its tasks ran away, and have been ended. */
  revoked = false
  private used: Record<Ration, number> = { steps: 0, hastyWakes: 0, prints: 0, notes: 0 }
  private time = -Infinity

  constructor(private readonly scale = 1) {}

  /** Returns false if that was too much. */
  spend(ration: Ration, amount: number, now: number): boolean {
    if (now > this.time) this.recover(now)
    return (this.used[ration] += amount / this.scale) <= RATIONS[ration].burst
  }

  /**
   * For a task that this one starts. It inherits the count of hasty wake-ups, so a task cannot escape the limit by
   * restarting itself.
   */
  branch(): Allowance {
    const branch = new Allowance()
    branch.time = this.time
    branch.used.hastyWakes = this.used.hastyWakes
    return branch
  }

  private recover(now: number): void {
    for (const ration of Object.keys(RATIONS) as Ration[])
      this.used[ration] = Math.max(0, this.used[ration] - (now - this.time) * RATIONS[ration].perSecond)
    this.time = now
  }
}
