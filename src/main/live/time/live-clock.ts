import { monotonicNow } from './monotonic'

/** The engine reads its clock several times a second, so a gap this long means that it was not running at all. */
const PAUSE = 1.25

/** The engine's time: steady seconds from 0, which leave out the time that the computer slept. */
export class LiveClock {
  /** The `monotonicNow` at which the engine's time was 0. A sleep moves it. */
  zero: number
  private lastRead: number
  private lastWall: number
  private lastWallRead: number
  private skipped = 0

  constructor(
    private readonly monotonic = monotonicNow,
    private readonly wall = (): number => Date.now() / 1000,
  ) {
    this.zero = this.lastRead = this.lastWallRead = monotonic()
    this.lastWall = wall()
  }

  now(): number {
    const read = this.monotonic()
    const gap = read - this.lastRead
    if (gap > PAUSE) {
      this.zero += gap
      this.skipped += gap
    }
    this.lastRead = read
    return read - this.zero
  }

  /** The engine's time for another thread's `monotonicNow`, never later than now. */
  fromMonotonic(stamp: number): number {
    const now = this.now()
    return Math.min(now, stamp - this.zero)
  }

  toMonotonic(time: number): number {
    return time + this.zero
  }

  /** How long the computer has slept since the last call. On Linux only the wall clock shows it. */
  takeSleep(): number {
    this.now()
    const wall = this.wall()
    const unseen = wall - this.lastWall - (this.lastRead - this.lastWallRead)
    const slept = this.skipped + (unseen > PAUSE ? unseen : 0)
    this.lastWall = wall
    this.lastWallRead = this.lastRead
    this.skipped = 0
    return slept
  }
}
