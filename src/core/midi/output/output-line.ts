import type { Clock } from '../../time/clock'
import type { OutputSettings } from '../../model/set/midi-settings'
import { Held } from '../../model/midi/held'
import { isNoteOn, type MidiBytes } from '../../model/midi/message'
import { OutputDelay } from './output-delay'
import { RateLimiter } from './rate-limiter'

/** The way to one port: its offset, then its rate limit. */
export class OutputLine {
  /** What will be held once the messages that still wait in the offset or the rate limit have gone out. */
  readonly held = new Held()
  private readonly delay: OutputDelay
  private readonly limiter: RateLimiter
  /** What has really reached the device. Messages sent while it is unplugged do not count. */
  private readonly heldByDevice = new Held()
  private unplugged = false

  constructor(clock: Clock, send: (bytes: MidiBytes) => void) {
    this.limiter = new RateLimiter(clock, (bytes) => {
      if (!this.unplugged) this.heldByDevice.observe(bytes)
      send(bytes)
    })
    this.delay = new OutputDelay(clock, (bytes) => this.limiter.push(bytes))
  }

  configure({ offsetMs, rateLimit }: OutputSettings): void {
    this.delay.seconds = offsetMs / 1000
    this.limiter.setEnabled(rateLimit)
  }

  push(bytes: MidiBytes, live = false): void {
    this.held.observe(bytes)
    this.delay.push(bytes, live)
  }

  pushAll(messages: readonly MidiBytes[]): void {
    for (const bytes of messages) this.push(bytes)
  }

  unplug(): void {
    this.unplugged = true
  }

  /** A synthesiser behind an interface plays on while that is unplugged, and has missed its releases. */
  plugIn(): void {
    if (!this.unplugged) return
    this.unplugged = false
    for (const bytes of this.heldByDevice.takeReleases()) this.limiter.push(bytes)
  }

  /** Lets go of everything now. Notes that were still waiting never begin. */
  silence(): void {
    this.pushAll(this.held.takeReleases())
    this.delay.flush((bytes) => !isNoteOn(bytes))
    this.limiter.flush()
  }
}
