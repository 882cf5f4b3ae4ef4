import { mustFollow, type EngineEvent } from '../../model/events/events'

/** The events that wait for their frame, in order. Taking one allocates nothing. */
export class EventQueue {
  private readonly events: EngineEvent[] = []
  private readonly frames: number[] = []
  private head = 0

  isDueBefore(frame: number): boolean {
    return this.head < this.frames.length && this.frames[this.head]! < frame
  }

  get nextFrame(): number {
    return this.frames[this.head]!
  }

  take(): EngineEvent {
    return this.events[this.head++]!
  }

  /** Never before an event that was added earlier. */
  append(event: EngineEvent, frame: number): void {
    this.dropTaken()
    this.frames.push(Math.max(frame, this.frames.at(-1) ?? 0))
    this.events.push(event)
  }

  /** For live playing: at once, ahead of everything except what it has to follow. */
  addLive(event: EngineEvent): void {
    this.dropTaken()
    const after = this.events.findLastIndex((earlier) => mustFollow(event, earlier))
    this.events.splice(after + 1, 0, event)
    this.frames.splice(after + 1, 0, this.frames[after] ?? 0)
  }

  private dropTaken(): void {
    if (this.head === 0) return
    this.events.splice(0, this.head)
    this.frames.splice(0, this.head)
    this.head = 0
  }
}
