import { STEPS_PER_WAKE } from '../sandbox/budget'

/** Token buckets: each quota may be used in a burst, and refills at a steady rate in logical time. */
const QUOTAS = {
  steps: { burst: 1.25 * STEPS_PER_WAKE, perSecond: 5 * STEPS_PER_WAKE },
  busyWakes: { burst: 500, perSecond: 200 },
  prints: { burst: 1000, perSecond: 1000 },
  notes: { burst: 1000, perSecond: 4000 },
}
export type Quota = keyof typeof QUOTAS

export const EXCESS: Record<Quota, string> = {
  steps: 'This does more work than there is time for between its waits',
  busyWakes: 'This keeps coming round with no wait, or almost none. Give it a longer wait',
  prints: `This prints too much: over ${QUOTAS.prints.burst} lines at once, or ${QUOTAS.prints.perSecond} a second`,
  notes: `This plays too much: over ${QUOTAS.notes.burst} notes or messages at once, or ${QUOTAS.notes.perSecond} a second`,
}

/** Limits what a task does over many wake-ups. `Budget` limits a single one. */
export class Allowance {
  /** Its tasks ran away, and have been ended. */
  revoked = false
  private used: Record<Quota, number> = { steps: 0, busyWakes: 0, prints: 0, notes: 0 }
  private time = -Infinity

  constructor(private readonly scale = 1) {}

  /** Returns false if that was too much. */
  spend(quota: Quota, amount: number, now: number): boolean {
    if (now > this.time) this.recover(now)
    return (this.used[quota] += amount / this.scale) <= QUOTAS[quota].burst
  }

  /**
   * For a task that this one starts. It inherits the count of wake-ups with no wait, so a task cannot escape the limit by
   * restarting itself.
   */
  branch(): Allowance {
    const branch = new Allowance()
    branch.time = this.time
    branch.used.busyWakes = this.used.busyWakes
    return branch
  }

  private recover(now: number): void {
    for (const quota of Object.keys(QUOTAS) as Quota[])
      this.used[quota] = Math.max(0, this.used[quota] - (now - this.time) * QUOTAS[quota].perSecond)
    this.time = now
  }
}
