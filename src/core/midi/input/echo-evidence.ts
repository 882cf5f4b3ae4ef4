import type { MidiBytes } from '../../model/midi/message'
import { EchoRun } from './echo-run'
import { keyOf, type Sent, type SentLog } from './sent-log'

/** When an input's messages come back this many times, faster than a finger repeats, the test in `suspect` begins. */
const QUICK_RUN = 3
export const QUICK_SECONDS = 0.04
/** How long each round of the test waits, in round trips. They differ so that no steady rhythm fits them all. */
const TEST_WAITS = [2, 4, 2]
const TEST_MARGIN = 0.01
const TRUSTED_SECONDS = 5
/** Once this many sent messages have not come back, the cable is taken to be unplugged. */
const MISSED_WHEN_UNCABLED = 4

/** What one input's messages say about whether one output is cabled to it. */
export class EchoEvidence {
  cabled = false
  private lastAnswered = 0
  /** Messages that were still waiting for their time when a later one, played live, went ahead of them. */
  private overtaken: Sent[] = []
  private readonly run = new EchoRun()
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
    const index = this.overtaken.findIndex(({ message }) => keyOf(message.bytes) === keyOf(bytes))
    const sent = index >= 0 ? this.overtaken.splice(index, 1)[0] : this.answerInOrder(bytes, time)
    if (sent) this.cabled ||= this.run.provesCable(sent, time)
    return sent
  }

  private answerInOrder(bytes: MidiBytes, time: number): Sent | undefined {
    const { log } = this
    const sent = log.find(bytes, this.lastAnswered)
    if (!sent) return undefined
    if (this.lastAnswered < log.expired) this.run.break()
    for (let serial = Math.max(this.lastAnswered, log.expired) + 1; serial < sent.serial; serial++) {
      const passed = log.get(serial)!
      if (passed.time > Math.min(sent.time, time)) this.overtaken.push(passed)
      else this.run.break()
    }
    this.lastAnswered = sent.serial
    return sent
  }

  review(time: number): void {
    this.log.expire(time)
    if (this.overtaken.length > 0)
      this.overtaken = this.overtaken.filter(({ serial }) => serial > this.log.expired)
    if (this.log.expired - this.lastAnswered >= MISSED_WHEN_UNCABLED) this.cabled = false
  }

  /**
   * A message circling through thru looks just like an encoder that repeats itself. The test is to stop passing it
   * on: the circle dies, and the encoder does not. Returns how long to hold the input for, if it is time to.
   */
  suspect(sent: Sent | undefined, time: number): number | undefined {
    if (!sent || time - sent.time > QUICK_SECONDS) return this.dropSuspicion()
    if (sent.message.cause !== this.input) return undefined
    const roundTrip = Math.max(0, time - sent.time)
    if (Math.abs(roundTrip - this.roundTrip) > this.roundTrip / 2 + TEST_MARGIN / 2) this.dropSuspicion()
    this.roundTrip = roundTrip
    if (++this.quickCount < QUICK_RUN || time < this.trustedUntil) return undefined
    const offset = sent.time - sent.message.playedAt
    return offset + TEST_WAITS[this.roundsPassed]! * (roundTrip + TEST_MARGIN / 2)
  }

  /** The input fell silent while its messages were withheld, as a feedback loop would. */
  passRound(): void {
    if (++this.roundsPassed < TEST_WAITS.length) return
    this.cabled = true
    this.dropSuspicion()
  }

  /**
   * The input sent something new during the test. If it repeats what was sent, the device repeats itself: trust it for
   * a while.
   */
  failRound(bytes: MidiBytes, time: number): void {
    this.dropSuspicion()
    if (this.log.has(bytes)) this.trustedUntil = time + TRUSTED_SECONDS
  }

  private dropSuspicion(): undefined {
    this.quickCount = 0
    this.roundsPassed = 0
    return undefined
  }
}
