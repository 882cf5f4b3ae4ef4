import type { Timer } from '../../time/timer-queue'
import type { EngineContext } from '../../model/contract/context'
import type { EngineEvent, EventBody, SoundState } from '../../model/events/events'
import { PARAMETERS } from '../../model/sound/parameters'
import { Sounding } from '../../model/events/sounding'
import { performanceEvents } from '../../model/events/performance-events'
import type { Performance } from '../../model/events/performance'

/** Plays a performance once, with its own sound settings, and then puts the set's back. */
export class Replay {
  readonly id: number
  readonly since: number
  private readonly endsAt: number
  private readonly events: Iterator<EngineEvent, void>
  private readonly sounding = new Sounding()
  private readonly values: Record<string, number>
  private timer: Timer | undefined

  constructor(
    private readonly context: EngineContext,
    performance: Performance,
    private readonly onEnd: () => void,
  ) {
    this.id = performance.id
    this.since = context.clock.now
    this.endsAt = this.since + performance.seconds
    this.events = performanceEvents(performance)
    this.values = { ...performance.start.values }
    this.changeSound(context.soundState().values, performance.start)
    this.awaitNext()
  }

  stop(): void {
    this.timer?.cancel()
    for (const body of this.sounding.midiReleases()) this.emit(body)
    this.emit({ type: 'release' })
    this.changeSound(this.values, this.context.soundState())
  }

  private awaitNext(): void {
    const { clock } = this.context
    const { value: event } = this.events.next()
    this.timer = event
      ? clock.at(this.since + event.time, () => this.play(event))
      : clock.at(this.endsAt, this.onEnd)
  }

  private play(event: EngineEvent): void {
    // First, so that a listener which stops the replay also cancels what comes next.
    this.awaitNext()
    this.sounding.observe(event)
    if (event.type === 'value') this.values[event.channel] = event.value
    this.emit(withoutStamp(event))
  }

  private changeSound(before: SoundState['values'], { values, bpm, tuning }: SoundState): void {
    for (const { name, initial } of PARAMETERS) {
      const value = values[name] ?? initial
      if (value !== (before[name] ?? initial)) this.emit({ type: 'value', channel: name, value })
    }
    this.emit({ type: 'tempo', bpm })
    this.emit({ type: 'tuning', tuning })
  }

  private emit(body: EventBody): void {
    this.context.emit('performance', body)
  }
}

function withoutStamp(event: EngineEvent): EventBody {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  const { time, beat, from, ...body } = event
  return body
}
