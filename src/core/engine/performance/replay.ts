import type { Timer } from '../../time/timer-queue'
import type { EngineContext } from '../../model/contract/context'
import type { EngineEvent, EventBody, SoundState } from '../../model/events/events'
import { allParameters, parametersOf, type Parameter } from '../../model/sound/parameters'
import { Sounding } from '../../model/events/sounding'
import { performanceEvents } from '../../model/events/performance-events'
import type { Performance } from '../../model/events/performance'
import {
  BUILT_IN_ONLY,
  countAdded,
  instrumentsNotIn,
  joinInstruments,
  MAX_INSTRUMENTS,
  type Instruments,
} from '../../model/sound/instruments'
import { sameData } from '../../util/objects'

/** Plays a performance once, with its own sound settings, and then puts the set's back. */
export class Replay {
  readonly id: number
  readonly since: number
  private readonly endsAt: number
  private readonly events: Iterator<EngineEvent, void>
  private readonly sounding = new Sounding()
  /** These two are what the sound has now. */
  private readonly values: Record<string, number>
  private instruments: Instruments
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
    this.values = { ...context.soundState().values }
    this.instruments = context.set.instruments
    this.playOn(performance.start.instruments ?? BUILT_IN_ONLY)
    this.changeSound(performance.start)
    this.awaitNext()
  }

  stop(): void {
    this.timer?.cancel()
    for (const body of this.sounding.midiReleases()) this.emit(body)
    this.emit({ type: 'release' })
    this.changeInstruments(this.context.set.instruments)
    this.changeSound(this.context.soundState())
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
    if (event.type === 'instruments') return this.playOn(event.instruments)
    this.sounding.observe(event)
    if (event.type === 'value') this.values[event.channel] = event.value
    this.emit(withoutStamp(event))
  }

  /** The set's other instruments stay too, as far as there is room, so that a hand can play along. */
  private playOn(own: Instruments): void {
    const joined = joinInstruments(own, this.context.set.instruments)
    const instruments = countAdded(joined) > MAX_INSTRUMENTS ? own : joined
    this.changeInstruments(instruments)
    for (const { id } of instrumentsNotIn(instruments, own))
      for (const parameter of parametersOf(id, instruments))
        this.changeValue(
          parameter,
          parameter.word === 'stripSolo' ? 0 : this.context.channelValue(parameter.name),
        )
  }

  /** Those that the sound has to make anew begin at their initial values. */
  private changeInstruments(instruments: Instruments): void {
    if (sameData(instruments, this.instruments)) return
    for (const { id } of instrumentsNotIn(instruments, this.instruments))
      for (const { name } of parametersOf(id, instruments)) delete this.values[name]
    this.instruments = instruments
    this.emit({ type: 'instruments', instruments })
  }

  private changeValue({ name, initial }: Parameter, value = initial): void {
    if (value !== (this.values[name] ?? initial)) this.emit({ type: 'value', channel: name, value })
    this.values[name] = value
  }

  private changeSound({ values, bpm, tuning, instruments = BUILT_IN_ONLY }: SoundState): void {
    for (const parameter of allParameters(instruments)) this.changeValue(parameter, values[parameter.name])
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
