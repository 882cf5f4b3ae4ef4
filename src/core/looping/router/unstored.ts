import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'

/** A value that no loop has, and that has not changed for this long, has come to rest. */
const STILL_SECONDS = 0.1

/** The channels whose values the set does not have yet. Storing every move would flood the journal, so each waits until it rests. */
export class UnstoredChannels {
  private readonly changedAt = new Map<string, number>()
  private timer: Timer | null = null

  constructor(
    private readonly clock: Clock,
    private readonly isLooped: (name: string) => boolean,
    private readonly onRest: () => void,
  ) {}

  add(name: string, hasChanged: boolean): void {
    if (hasChanged || !this.changedAt.has(name)) this.changedAt.set(name, this.clock.now)
    this.watch()
  }

  delete(name: string): void {
    this.changedAt.delete(name)
  }

  takeAll(): string[] {
    const names = [...this.changedAt.keys()]
    this.changedAt.clear()
    this.timer?.cancel()
    this.timer = null
    return names
  }

  private watch(): void {
    this.timer ??= this.clock.at(this.clock.now + STILL_SECONDS, () => {
      this.timer = null
      const rests = ([name, time]: [string, number]): boolean =>
        time + STILL_SECONDS <= this.clock.now && !this.isLooped(name)
      if ([...this.changedAt].some(rests)) this.onRest()
      else if (this.changedAt.size > 0) this.watch()
    })
  }
}
