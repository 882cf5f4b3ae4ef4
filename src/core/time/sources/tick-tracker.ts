import { findBend, fitLine, sharpenPeriod, timeOfTick, type LineFit, type Tick } from './line-fit'

/** Sixteen beats. A longer memory would not make the tempo noticeably steadier. */
const TICKS_KEPT = 384
/** Ticks are taken to stray at least this much, as a standard deviation: ±2 ms, spread evenly. */
const MINIMUM_JITTER = 0.0012
const JITTER_MEMORY = 48
/** In standard deviations: how far off the line a tick is doubted, and how large a bend means a new tempo. */
const DOUBTFUL = 4
const TEMPO_CHANGE = 4.5
/** It takes this many ticks to tell a new tempo from a hiccup. */
const TICKS_TO_BELIEVE = 4

/** Finds the steady pulse behind jittery ticks: the straight line through all of them since the tempo last changed. */
export class TickTracker {
  /** The number of the latest tick. */
  index = -1
  fit: LineFit | undefined
  private ticks: Tick[] = []
  /** The latest ticks, while they are too far from the line to be believed. */
  private doubted: Tick[] = []
  private variance = MINIMUM_JITTER ** 2
  private lastTime = NaN
  private lastInterval = NaN

  /** The standard deviation of the fit's period. */
  get periodError(): number {
    return this.jitter / Math.sqrt(this.fit?.spread ?? 0)
  }

  private get jitter(): number {
    return Math.max(MINIMUM_JITTER, Math.sqrt(this.variance))
  }

  /** Takes longer than reading the fit's period. */
  exactPeriod(): number {
    return sharpenPeriod(this.ticks, this.fit!)
  }

  /** Forgets the pulse, whose phase no longer holds. */
  restart(): void {
    this.ticks = []
    this.doubted = []
    this.fit = undefined
    this.lastTime = NaN
  }

  add(time: number): void {
    this.measureJitter(time)
    const tick = { index: ++this.index, time }
    if (this.isOnLine(tick)) this.ticks.push(tick)
    else if (!this.believeDoubted(tick)) return
    this.doubted = []
    if (this.ticks.length > TICKS_KEPT) this.ticks.shift()
    this.fit = fitLine(this.ticks)
    const bend = findBend(this.ticks, this.fit, TICKS_TO_BELIEVE)
    if (bend.size < TEMPO_CHANGE * this.jitter) return
    // Where the tempo changed is known only roughly, so the ticks just after that place are dropped too.
    this.ticks = this.ticks.slice(bend.at + Math.floor((this.ticks.length - bend.at) / 4))
    this.fit = fitLine(this.ticks)
  }

  private isOnLine({ index, time }: Tick): boolean {
    const { fit } = this
    if (!fit || fit.count < TICKS_TO_BELIEVE) return true
    const error = this.jitter * Math.sqrt(1 + 1 / fit.count + (index - fit.index) ** 2 / fit.spread)
    return Math.abs(time - timeOfTick(fit, index)) <= DOUBTFUL * error
  }

  /** Returns whether the doubted ticks, with this one, now count. */
  private believeDoubted(tick: Tick): boolean {
    const fit = this.fit!
    this.doubted = [...this.doubted, tick].slice(-TICKS_TO_BELIEVE)
    if (this.doubted.length < TICKS_TO_BELIEVE) return false
    const lateness = this.doubted.map(({ index, time }) => (time - timeOfTick(fit, index)) / fit.period)
    // Ticks that were held up arrive in a bunch, each less late than the one before.
    if (lateness.some((late, at) => late > 0 && late < (lateness[at - 1] ?? -Infinity) - 0.5)) return false
    const missed = Math.round(lateness[0]!)
    const renumbered = this.doubted.map(({ index, time }) => ({ index: index + missed, time }))
    if (missed > 0 && renumbered.every((each) => this.isOnLine(each))) {
      this.index += missed
      this.ticks = [...this.ticks, ...renumbered].slice(-TICKS_KEPT)
    } else this.ticks = this.doubted
    return true
  }

  /** From how each interval differs from the one before, which a change of tempo hardly touches. */
  private measureJitter(time: number): void {
    const interval = time - this.lastTime
    const sample = (interval - this.lastInterval) ** 2 / 6
    this.lastTime = time
    this.lastInterval = interval
    if (Number.isNaN(sample)) return
    this.variance += (Math.min(sample, (3 * this.jitter) ** 2) - this.variance) / JITTER_MEMORY
  }
}
