import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import type { MidiBytes } from '../../model/midi/message'
import { streamOf } from './streams'

/** An output's offset. Messages keep their order when it changes. */
export class OutputDelay {
  seconds = 0
  private queue: { readonly due: number; readonly bytes: MidiBytes }[] = []
  private timer: Timer | undefined

  constructor(
    private readonly clock: Clock,
    private readonly send: (bytes: MidiBytes) => void,
  ) {}

  /** What is played `live` skips the wait, unless it would overtake a message for the same key or control. */
  push(bytes: MidiBytes, live: boolean): void {
    const { queue, clock } = this
    if ((this.seconds === 0 && queue.length === 0) || (live && !this.holdsStreamOf(bytes))) {
      return this.send(bytes)
    }
    queue.push({ due: Math.max(clock.now + this.seconds, queue.at(-1)?.due ?? 0), bytes })
    if (queue.length === 1) this.wait()
  }

  /** Sends at once what is waiting, or the part of it that `keep` accepts. */
  flush(keep?: (bytes: MidiBytes) => boolean): void {
    this.timer?.cancel()
    for (const { bytes } of this.queue.splice(0)) if (keep?.(bytes) ?? true) this.send(bytes)
  }

  private holdsStreamOf(bytes: MidiBytes): boolean {
    const stream = streamOf(bytes)
    return this.queue.some(({ bytes }) => streamOf(bytes) === stream)
  }

  private wait(): void {
    this.timer?.cancel()
    this.timer = this.clock.at(this.queue[0]!.due, () => {
      while (this.queue.length > 0 && this.queue[0]!.due <= this.clock.now)
        this.send(this.queue.shift()!.bytes)
      if (this.queue.length > 0) this.wait()
    })
  }
}
