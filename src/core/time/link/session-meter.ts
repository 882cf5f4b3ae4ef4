import { OffsetMeasurement, type Reading, type Path } from './measurement'
import type { Message } from './messages'
import type { PeerTable } from './peer-table'

const MEASUREMENTS_AT_ONCE = 4
const SESSIONS_REMEMBERED = 64
const RETRY_SECONDS = 1

interface SessionMeterHost {
  send(path: Path, message: Message): void
  /** Returns the seconds until that session is worth measuring again. */
  onReading(session: string, reading: Reading, now: number): number
}

/** Decides when each session that is heard of gets measured, and through which peer. */
export class SessionMeter {
  private readonly running = new Map<string, OffsetMeasurement>()
  private readonly past = new Map<string, { notBefore: number; failures: number }>()

  constructor(
    private readonly peers: PeerTable,
    private readonly host: SessionMeterHost,
  ) {}

  get isBusy(): boolean {
    return this.running.size > 0
  }

  get nextDue(): number {
    return Math.min(...Array.from(this.running.values(), ({ due }) => due))
  }

  /** Begins to measure a session, unless that was done lately. */
  consider(session: string, now: number): void {
    const { notBefore = now, failures = 0 } = this.past.get(session) ?? {}
    if (now < notBefore || this.running.has(session) || this.running.size >= MEASUREMENTS_AT_ONCE) return
    const paths = this.peers.pathsTo(session)
    // Each failure moves on to another peer.
    if (paths.length > 0)
      this.running.set(session, new OffsetMeasurement(paths[failures % paths.length]!, now))
  }

  pong({ session, echo, micros }: Extract<Message, { type: 'pong' }>, now: number): void {
    this.running.get(session)?.pong(echo, micros, now)
  }

  advanceTo(now: number): void {
    for (const [session, measurement] of this.running) {
      if (measurement.due > now) continue
      const echo = measurement.isComplete ? null : measurement.ping(now)
      if (echo) this.host.send(measurement.path, { type: 'ping', echo })
      else this.finish(session, measurement.reading, now)
    }
  }

  /** Every session has to be compared afresh with a new one of ours. */
  forget(): void {
    this.running.clear()
    this.past.clear()
  }

  private finish(session: string, reading: Reading | null, now: number): void {
    const { past } = this
    this.running.delete(session)
    const failures = reading ? 0 : (past.get(session)?.failures ?? 0) + 1
    const rest = reading ? this.host.onReading(session, reading, now) : RETRY_SECONDS
    past.delete(session)
    past.set(session, { notBefore: now + rest, failures })
    if (past.size > SESSIONS_REMEMBERED) past.delete(past.keys().next().value!)
  }
}
