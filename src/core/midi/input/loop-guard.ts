import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import type { MidiBytes } from '../../model/midi/message'
import { DoubtfulNotes } from './doubtful-notes'
import { EchoEvidence } from './echo-evidence'
import type { Sent, SentLog } from './sent-log'

interface GuardedInput {
  deliver(bytes: MidiBytes, time: number): void
  /**
   * Whether the message releases something that the input holds. Such a message always passes, so that no note sticks.
   */
  isRelease(bytes: MidiBytes): boolean
  /** Whether input is passed on to the outputs. If so, echoes circle and a cable is soon detected. */
  hasThru(): boolean
  onLoop(output: string): void
}

interface Test {
  readonly evidence: EchoEvidence
  readonly held: { readonly bytes: MidiBytes; readonly time: number }[]
  readonly timer: Timer
}

/**
 * Detects an output that is cabled back to this input, and drops the echoes. It only compares the input with what was
 * sent anyway, and never sends a probe.
 */
export class LoopGuard {
  private readonly evidence: EchoEvidence[] = []
  private readonly doubtfulNotes: DoubtfulNotes
  private test: Test | undefined

  constructor(
    private readonly clock: Clock,
    private readonly port: string,
    /** By output. Entries are never removed, so `evidence` can follow it by position. */
    private readonly logs: ReadonlyMap<string, SentLog>,
    private readonly input: GuardedInput,
  ) {
    this.doubtfulNotes = new DoubtfulNotes(clock, (release) => {
      if (input.isRelease(release)) input.deliver(release, clock.now)
    })
  }

  /** The outputs that are cabled to this input. */
  get loops(): string[] {
    for (const evidence of this.evidence) evidence.review(this.clock.now)
    return this.evidence.filter(({ cabled }) => cabled).map(({ output }) => output)
  }

  /** Takes a valid channel message. */
  receive(bytes: MidiBytes, time: number): void {
    if (this.evidence.length < this.logs.size) this.meetNewOutputs()
    let isEcho = false
    let mayBeEcho = false
    for (const evidence of this.evidence) {
      const sent = this.weigh(evidence, bytes, time)
      isEcho ||= sent !== undefined && evidence.cabled
      mayBeEcho ||= sent?.message.cause === null
    }
    if (isEcho && !this.input.isRelease(bytes)) return
    this.doubtfulNotes.observe(bytes, mayBeEcho && !this.input.hasThru())
    if (this.test) this.test.held.push({ bytes, time })
    else this.input.deliver(bytes, time)
  }

  close(): void {
    this.test?.timer.cancel()
    this.test = undefined
  }

  /** Returns the sent message that this one could be the echo of. */
  private weigh(evidence: EchoEvidence, bytes: MidiBytes, time: number): Sent | undefined {
    const wasCabled = evidence.cabled
    const sent = evidence.answer(bytes, time)
    if (evidence.cabled) {
      if (!wasCabled) this.convict(evidence)
    } else if (!this.test) {
      const seconds = evidence.suspect(sent, time)
      if (seconds !== undefined) this.beginTest(evidence, seconds)
    } else if (this.test.evidence === evidence && !sent) {
      evidence.failRound(bytes, time)
      this.endTest()
    }
    return sent
  }

  private beginTest(evidence: EchoEvidence, seconds: number): void {
    const timer = this.clock.at(this.clock.now + seconds, () => {
      evidence.passRound()
      if (evidence.cabled) this.convict(evidence)
      else this.endTest()
    })
    this.test = { evidence, held: [], timer }
  }

  /** Nothing is lost by a test: the held messages go on, with the times at which they came. */
  private endTest(): void {
    const { held } = this.test!
    this.close()
    for (const { bytes, time } of held) this.input.deliver(bytes, time)
  }

  private convict(evidence: EchoEvidence): void {
    if (this.test?.evidence === evidence) this.close()
    this.input.onLoop(evidence.output)
  }

  private meetNewOutputs(): void {
    for (const [output, log] of [...this.logs].slice(this.evidence.length)) {
      this.evidence.push(new EchoEvidence(output, this.port, log))
    }
  }
}
