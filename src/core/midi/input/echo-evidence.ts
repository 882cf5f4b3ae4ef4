import type { MidiBytes } from '../message'
import { keyOf, type Sent, type SentLog } from './sent-log'

/** A cable brings back this many messages in a row, each as late as the last; no player doubles a loop so well. */
const EXACT_RUN = 12
const EXACT_RUN_SPREAD = 0.008
/** An input's own messages that return this often, and faster than a finger repeats, are put to the test. */
const QUICK_RUN = 3
const QUICK_SECONDS = 0.04
/** How long each round of the test waits, in round trips. They differ so that no steady rhythm fits them all. */
const TEST_WAITS = [2, 4, 2]
const TEST_MARGIN = 0.01
const TRUSTED_SECONDS = 5
/** A cable that fails to bring back this many has been pulled out. */
const MISSED_WHEN_UNCABLED = 4

/** What one input's messages say about whether one output is cabled to it. */
export class EchoEvidence {
  cabled = false
  private lastAnswered = 0
  private exact = { count: 0, firstKey: 0, varied: false, quickest: 0, slowest: 0 }
  private quickCount = 0
  private roundsPassed = 0
  private roundTrip = 0
  private trustedUntil = -Infinity

  constructor(
    readonly output: string,
    private readonly input: string,
    private readonly log: SentLog,
  ) {}

  /** The sent message that this one could be the echo of. Each explains one echo at most. */
  answer(bytes: MidiBytes, time: number): Sent | undefined {
    this.review(time)
    const sent = this.log.find(bytes, this.lastAnswered)
    if (!sent) return undefined
    this.extendExactRun(sent, time - sent.time)
    this.lastAnswered = sent.serial
    return sent
  }

  review(time: number): void {
    this.log.expire(time)
    if (this.log.expired - this.lastAnswered >= MISSED_WHEN_UNCABLED) this.cabled = false
  }

  /**
   * A message circling through thru looks just like an encoder that repeats itself. The test is to stop passing it
   * on: the circle dies, and the encoder does not. Returns how long to hold the input for, if it is time to.
   */
  suspect(sent: Sent | undefined, time: number): number | undefined {
    if (sent?.message.cause !== this.input || time - sent.time > QUICK_SECONDS) return this.dropSuspicion()
    const roundTrip = Math.max(0, time - sent.time)
    if (Math.abs(roundTrip - this.roundTrip) > this.roundTrip / 2 + TEST_MARGIN / 2) this.dropSuspicion()
    this.roundTrip = roundTrip
    if (++this.quickCount < QUICK_RUN || time < this.trustedUntil) return undefined
    const offset = sent.time - sent.message.playedAt
    return offset + TEST_WAITS[this.roundsPassed]! * (roundTrip + TEST_MARGIN / 2)
  }

  /** The held input fell silent. */
  passRound(): void {
    if (++this.roundsPassed < TEST_WAITS.length) return
    this.cabled = true
    this.dropSuspicion()
  }

  /** The held input sent something that no echo explains. If that is more of the same, it makes its own. */
  failRound(bytes: MidiBytes, time: number): void {
    this.dropSuspicion()
    if (this.log.has(bytes)) this.trustedUntil = time + TRUSTED_SECONDS
  }

  private dropSuspicion(): undefined {
    this.quickCount = 0
    this.roundsPassed = 0
    return undefined
  }

  private extendExactRun({ serial, message }: Sent, roundTrip: number): void {
    const { exact } = this
    const key = keyOf(message.bytes)
    exact.quickest = Math.min(exact.quickest, roundTrip)
    exact.slowest = Math.max(exact.slowest, roundTrip)
    if (
      exact.count === 0 ||
      serial !== this.lastAnswered + 1 ||
      exact.slowest - exact.quickest > EXACT_RUN_SPREAD
    ) {
      Object.assign(exact, {
        count: 0,
        firstKey: key,
        varied: false,
        quickest: roundTrip,
        slowest: roundTrip,
      })
    }
    // What an input set off may only be that input repeating itself.
    if (message.cause !== null) return
    exact.varied ||= key !== exact.firstKey
    if (++exact.count >= EXACT_RUN && exact.varied) this.cabled = true
  }
}
