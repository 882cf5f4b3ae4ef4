import { pingEcho, type Endpoint } from './messages'
import { MICRO } from './timeline'

const ROUND_TRIPS = 50
const QUICKEST_TRIPS = 4
const RETRY_SECONDS = 0.05
const RETRIES = 5

/** How far a session's time was ahead of this computer's at a moment, in seconds. */
export interface Reading {
  readonly time: number
  readonly offset: number
}

/** A way to a peer: through which of our interfaces, and to where. */
export interface Path {
  readonly via: string
  readonly to: Endpoint
}

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length

/**
 * Reads a session's time by pinging one of its peers. A packet can be held up but never hurried, so each ping sets an
 * upper limit on the offset and each pong a lower one. The offset lies midway between the tightest few of each.
 */
export class OffsetMeasurement {
  /** When to ping next. */
  due: number
  private unanswered = 0
  /** When each ping that may still be answered was sent, by its bytes. */
  private readonly sent = new Map<string, number>()
  private readonly trips: { time: number; upper: number; lower: number }[] = []

  constructor(
    readonly path: Path,
    now: number,
  ) {
    this.due = now
  }

  get isComplete(): boolean {
    return this.trips.length >= ROUND_TRIPS
  }

  /** Null if too few pings were answered. */
  get reading(): Reading | null {
    const { trips } = this
    if (trips.length < ROUND_TRIPS / 2) return null
    const upper = trips.map((trip) => trip.upper).sort((a, b) => a - b)
    const lower = trips.map((trip) => trip.lower).sort((a, b) => b - a)
    return {
      time: mean(trips.map((trip) => trip.time)),
      offset: mean([...upper.slice(0, QUICKEST_TRIPS), ...lower.slice(0, QUICKEST_TRIPS)]),
    }
  }

  /** What the next ping carries, or null once the peer has stopped answering. */
  ping(now: number): number[] | null {
    if (this.unanswered++ > RETRIES) return null
    const echo = pingEcho(now * MICRO)
    this.sent.set(echo.join(), now)
    this.due = now + RETRY_SECONDS
    return echo
  }

  /** A pong that answers none of our pings is ignored. */
  pong(echo: readonly number[], sessionMicros: number, now: number): void {
    const sentAt = this.sent.get(echo.join())
    if (sentAt === undefined) return
    this.sent.delete(echo.join())
    const answeredAt = sessionMicros / MICRO
    this.trips.push({ time: now, upper: answeredAt - sentAt, lower: answeredAt - now })
    this.unanswered = 0
    this.due = now
  }
}
