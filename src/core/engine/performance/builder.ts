import { isLive, mustFollow, type EngineEvent, type SoundState } from '../../model/events/events'
import { GrowingColumn } from '../../util/columns'
import { splitEvent, type EventKind } from '../../model/events/event-kind'
import { isNoteOn } from '../../model/midi/message'
import type { Performance } from '../../model/events/performance'

/** The live engine works no further ahead of real time than this. */
const LONGEST_LEAD = 0.1

/** A performance while it is being recorded. */
export class PerformanceBuilder {
  /** In order of time. The columns can only grow at their ends, so events wait here until none can come before them. */
  private recent: EngineEvent[] = []
  private keptUntil: number
  private downbeats: readonly number[] | undefined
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
  ) {
    this.keptUntil = since
  }

  get eventCount(): number {
    return this.times.length + this.recent.length
  }

  /** `age` is how far the engine had run ahead of the hand that played it. It is kept where it was heard. */
  add(event: EngineEvent, age = 0): void {
    const { recent } = this
    if (!splitEvent(event)) return
    this.keepUntil(event.time - LONGEST_LEAD)
    if (age === 0) return void recent.push(event)
    const after = recent.findLastIndex((other) => other.time <= event.time - age || mustFollow(event, other))
    const earliest = recent[after]?.time ?? this.keptUntil
    recent.splice(after + 1, 0, { ...event, time: Math.max(event.time - age, earliest) })
  }

  /** For a stop at `time`, when the engine had run ahead of it: the senders drop the notes that still wait. */
  dropUnsentNotes(time: number): void {
    const wasUnsent = (event: EngineEvent): boolean =>
      event.time > time &&
      !isLive(event) &&
      event.type === 'midi' &&
      event.to.kind === 'port' &&
      isNoteOn(event.bytes)
    this.recent = this.recent.filter((event) => !wasUnsent(event))
  }

  addDownbeat(time: number): void {
    this.downbeats = [...(this.downbeats ?? []), time - this.since]
  }

  /**
   * Cheap however long the performance is, because it shares the columns and does not copy them. Unless it is
   * `whole`, it leaves out the last moment, into which live playing may still fall.
   */
  snapshot(now: number, whole = true, song: Performance['song'] = []): Performance {
    this.keepUntil(whole ? Infinity : now - LONGEST_LEAD)
    return {
      id: this.id,
      name: this.name,
      seconds: now - this.since,
      start: this.start,
      ...(this.downbeats && { downbeats: this.downbeats }),
      ...(song.length > 0 && { song }),
      kinds: this.kinds,
      times: this.times.view(),
      kindIndices: this.kindIndices.view(),
      numbers: this.numbers.view(),
    }
  }

  private keepUntil(time: number): void {
    while (this.recent.length > 0 && this.recent[0]!.time <= time) {
      const event = this.recent.shift()!
      const [kind, numbers] = splitEvent(event)!
      this.keptUntil = event.time
      this.times.push(event.time - this.since)
      this.kindIndices.push(this.indexOf(kind))
      for (const number of numbers) this.numbers.push(number)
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
