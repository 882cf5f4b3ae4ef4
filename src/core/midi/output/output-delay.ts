import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import type { MidiBytes } from '../../model/midi/message'
import type { Outgoing, Send } from './outgoing'
import { streamOf } from './streams'

/** An output's offset. Messages keep their order when it changes. */
export class OutputDelay {
  seconds = 0
  private queue: { readonly due: number; readonly message: Outgoing }[] = []
  private timer: Timer | undefined

  constructor(
    private readonly clock: Clock,
    private readonly send: Send,
  ) {}

  /** What is played `live` skips the wait, unless it would overtake a message for the same key or control. */
  push(message: Outgoing, live: boolean): void {
    const { queue, clock } = this
    if ((this.seconds === 0 && queue.length === 0) || (live && !this.holdsStreamOf(message.bytes))) {
      return this.send(message)
    }
    queue.push({ due: Math.max(clock.now + this.seconds, queue.at(-1)?.due ?? 0), message })
    if (queue.length === 1) this.wait()
  }

  /** Sends at once what is waiting, or the part of it that `keep` accepts. */
  flush(keep?: (bytes: MidiBytes) => boolean): void {
    this.timer?.cancel()
    for (const { message } of this.queue.splice(0)) if (keep?.(message.bytes) ?? true) this.send(message)
  }

  private holdsStreamOf(bytes: MidiBytes): boolean {
    const stream = streamOf(bytes)
    return this.queue.some(({ message }) => streamOf(message.bytes) === stream)
  }

  private wait(): void {
    this.timer?.cancel()
    this.timer = this.clock.at(this.queue[0]!.due, () => {
      while (this.queue.length > 0 && this.queue[0]!.due <= this.clock.now)
        this.send(this.queue.shift()!.message)
      if (this.queue.length > 0) this.wait()
    })
  }
}
