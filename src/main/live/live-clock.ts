import { monotonicNow } from '../system/monotonic'

/** The clock is read several times a second, so a gap this long means that the music has stood still. */
const PAUSE = 1.25
/** A process that had this share of a core during a pause was working, not asleep. */
const WORKING_SHARE = 0.1

function processorSeconds(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1e6
}

/** Each in seconds. */
const SYSTEM_CLOCKS = {
  monotonic: monotonicNow,
  wall: (): number => Date.now() / 1000,
  processor: processorSeconds,
}

/** The engine's time: steady seconds from 0. They leave out a long pause, so that the music carries on where it was. */
export class LiveClock {
  /** The `monotonicNow` at which the engine's time was 0. A pause moves it. */
  zero: number
  private lastRead: number
  private atLastCheck: { zero: number; wallOffset: number; processor: number }

  constructor(private readonly clocks = SYSTEM_CLOCKS) {
    this.zero = this.lastRead = clocks.monotonic()
    this.atLastCheck = this.readAll()
  }

  now(): number {
    const read = this.clocks.monotonic()
    if (read - this.lastRead > PAUSE) this.zero += read - this.lastRead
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
    const before = this.atLastCheck
    const after = (this.atLastCheck = this.readAll())
    const paused = after.zero - before.zero
    const wasWorking = after.processor - before.processor > paused * WORKING_SHARE
    const unseen = after.wallOffset - before.wallOffset
    return (wasWorking ? 0 : paused) + (unseen > PAUSE ? unseen : 0)
  }

  private readAll(): LiveClock['atLastCheck'] {
    this.now()
    return {
      zero: this.zero,
      wallOffset: this.clocks.wall() - this.lastRead,
      processor: this.clocks.processor(),
    }
  }
}
