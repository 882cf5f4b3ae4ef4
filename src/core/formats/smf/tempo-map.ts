import { firstAfter } from '../../util/numbers'
import { DEFAULT_MICROSECONDS_PER_BEAT } from './constants'

export interface TempoChange {
  readonly tick: number
  readonly microseconds: number
}

/** Converts between ticks and seconds, always from the last change, so that errors do not add up. */
export class TempoMap {
  private readonly ticks = [0]
  private readonly seconds = [0]
  private readonly microseconds = [DEFAULT_MICROSECONDS_PER_BEAT]

  constructor(private readonly ticksPerBeat: number) {}

  /** In order of time. A later change at the same tick replaces the earlier. */
  add({ tick, microseconds }: TempoChange): void {
    if (tick === this.ticks.at(-1)) this.microseconds.pop()
    else if (microseconds === this.microseconds.at(-1)) return
    else {
      this.seconds.push(this.secondsAt(tick))
      this.ticks.push(tick)
    }
    this.microseconds.push(microseconds)
  }

  /** Puts one change in place of all that come after it. The latest tempo resumes at the tick `until`. */
  replaceEnd(change: TempoChange, until: number): void {
    const resumed = this.microseconds.at(-1)!
    const kept = firstAfter(this.ticks, change.tick)
    for (const column of [this.ticks, this.seconds, this.microseconds]) column.length = kept
    this.add(change)
    this.add({ tick: until, microseconds: resumed })
  }

  changes(): TempoChange[] {
    return this.ticks.map((tick, index) => ({ tick, microseconds: this.microseconds[index]! }))
  }

  secondsAt(tick: number): number {
    const index = Math.max(0, firstAfter(this.ticks, tick) - 1)
    return (
      this.seconds[index]! +
      ((tick - this.ticks[index]!) * this.microseconds[index]!) / this.ticksPerBeat / 1e6
    )
  }

  nearestTick(seconds: number): number {
    const index = Math.max(0, firstAfter(this.seconds, seconds) - 1)
    const beats = ((seconds - this.seconds[index]!) * 1e6) / this.microseconds[index]!
    return this.ticks[index]! + Math.round(beats * this.ticksPerBeat)
  }
}
