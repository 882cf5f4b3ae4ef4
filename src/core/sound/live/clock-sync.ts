import { clamp } from '../../util/numbers'
import { RecentMaximum } from './recent-maximum'

/** A larger error is not drift: one of the clocks has jumped. */
const JUMP_SECONDS = 0.05
/** A larger error, as after a dropout, is mended at once. */
const STEP_SECONDS = 0.005
/** Smaller ones fade with this time constant, and never faster than the rate below. */
const SETTLING_SECONDS = 2
const FASTEST_SLEW = 0.001
/** Packets that stay equally late for this long mean that a clock has jumped. */
const AGREEMENT_SECONDS = 0.2

/**
 * Ties the engine's clock to the audio clock. A packet can be held up on its way but never hurried, so the quickest of
 * the recent ones tells the truth.
 */
export class ClockSync {
  /** Audio time minus engine time. */
  offset = 0
  /** Engine time minus audio time, by the quickest recent packet. */
  private readonly lead = new RecentMaximum(1)
  private lastSentAt = Infinity
  private late: { readonly lead: number; readonly since: number } | undefined

  /** Returns whether a clock has jumped, so that what was planned before it is stale. */
  observe(sentAt: number, audioTime: number): boolean {
    const lead = sentAt - audioTime
    const elapsed = sentAt - this.lastSentAt
    this.lastSentAt = sentAt
    // The engine's time only goes back when it starts again.
    if (elapsed < 0 || lead + this.offset > JUMP_SECONDS) return this.restart(lead, sentAt)
    if (lead + this.offset < -JUMP_SECONDS)
      return this.isLastinglyLate(lead, sentAt) && this.restart(lead, sentAt)

    this.late = undefined
    this.lead.add(lead, sentAt)
    const error = -this.lead.value - this.offset
    const span = Math.min(elapsed, SETTLING_SECONDS)
    this.offset +=
      Math.abs(error) > STEP_SECONDS
        ? error
        : span * clamp(error / SETTLING_SECONDS, -FASTEST_SLEW, FASTEST_SLEW)
    return false
  }

  /** The next packet is believed whatever it says. */
  forget(): void {
    this.lastSentAt = Infinity
  }

  /** Packets that were held up arrive together, each less late than the last. After a jump, all are equally late. */
  private isLastinglyLate(lead: number, sentAt: number): boolean {
    if (!this.late || Math.abs(lead - this.late.lead) > JUMP_SECONDS) this.late = { lead, since: sentAt }
    return sentAt - this.late.since >= AGREEMENT_SECONDS
  }

  private restart(lead: number, sentAt: number): true {
    this.late = undefined
    this.lead.clear()
    this.lead.add(lead, sentAt)
    this.offset = -lead
    return true
  }
}
