import type { EngineEvent, SoundState } from '../../model/events/events'
import { GrowingColumn } from '../../util/growing-column'
import { splitEvent, type EventKind } from '../../model/events/event-kind'
import type { Performance } from '../../model/events/performance'

/** A performance while it is being recorded. */
export class PerformanceBuilder {
  private kinds: readonly EventKind[] = []
  private readonly indexOfKind = new Map<string, number>()
  private readonly times = new GrowingColumn()
  private readonly kindIndices = new GrowingColumn()
  private readonly numbers = new GrowingColumn()

  constructor(
    readonly id: number,
    public name: string,
    readonly since: number,
    private readonly start: SoundState,
  ) {}

  get eventCount(): number {
    return this.times.length
  }

  add(event: EngineEvent): void {
    const parts = splitEvent(event)
    if (!parts) return
    const [kind, numbers] = parts
    this.times.push(event.time - this.since)
    this.kindIndices.push(this.indexOf(kind))
    for (const number of numbers) this.numbers.push(number)
  }

  /** Cheap however long the performance is, because it shares the columns and does not copy them. */
  snapshot(now: number): Performance {
    return {
      id: this.id,
      name: this.name,
      seconds: now - this.since,
      start: this.start,
      kinds: this.kinds,
      times: this.times.view(),
      kindIndices: this.kindIndices.view(),
      numbers: this.numbers.view(),
    }
  }

  private indexOf(kind: EventKind): number {
    const key = JSON.stringify(kind)
    const known = this.indexOfKind.get(key)
    if (known !== undefined) return known
    this.indexOfKind.set(key, this.kinds.length)
    this.kinds = [...this.kinds, kind]
    return this.kinds.length - 1
  }
}
