import type { Sent } from './sent-log'

/**
 * What proves a cable, since no musician could copy it: `own` messages of loops or scripts, each back after the same
 * delay to within `spread` seconds. Fewer will do if `replies` (messages sent in answer to an input) came back too.
 */
const PROOFS = [
  { own: 6, spread: 0.002, replies: 0 },
  { own: 12, spread: 0.008, replies: 0 },
  { own: 2, spread: 0.008, replies: 12 },
]
const LONGEST_PROOF = Math.max(...PROOFS.map(({ own }) => own))
/** No controller sends this many messages a second, so they must be circling through thru. */
const RUNAWAY_A_SECOND = 25_000

/** An output's messages that have come back in order, with none missed between them. */
export class EchoRun {
  private delays: number[] = []
  private replies = 0
  private readonly second = { start: -Infinity, replies: 0 }

  break(): void {
    this.delays.length = 0
    this.replies = 0
  }

  /** Adds an echo that arrived at `time`. Replies alone prove little: an input may just be repeating itself. */
  provesCable(sent: Sent, time: number): boolean {
    if (sent.message.cause !== null) {
      this.replies++
      if (time - this.second.start > 1) Object.assign(this.second, { start: time, replies: 0 })
      return ++this.second.replies > RUNAWAY_A_SECOND
    }
    this.delays = [...this.delays, time - sent.time].slice(-LONGEST_PROOF)
    return PROOFS.some(({ own, spread, replies }) => {
      const delays = this.delays.slice(-own)
      return (
        delays.length === own &&
        this.replies >= replies &&
        Math.max(...delays) - Math.min(...delays) <= spread
      )
    })
  }
}
