import { START_LEAD_SECONDS } from '../../midi/output/clock-sender'
import type { EngineEvent } from '../../model/events/events'
import type { Performance } from '../../model/events/performance'
import { isNoteOn, STATUS, TICKS_PER_BEAT } from '../../model/midi/message'
import { outputSettings } from '../../model/set/midi-settings'
import type { KnobSet } from '../../model/set/set'
import { beatAt, timeAt, type ClockOrigin } from '../../time/clock'
import { oscAddressOf } from '../../model/osc'
import { LIMITS } from '../../util/limits'
import { formatCount } from '../../util/text'
import { UserError } from '../../util/user-error'
import { ExportEvents } from '../export/export-events'
import { hardwareParts, portOf } from '../export/hardware-parts'
import type { ExportJob } from '../export/plan'
import { Simulation } from '../export/simulate'
import { survey } from '../export/survey'
import { PerformanceBuilder } from '../performance/builder'

/** What a bounce plays in real time: the very events that the export then renders. */
export interface BouncePlan {
  readonly performance: Performance
  /** The export's length, without a tail. */
  readonly seconds: number
  /** From an event's time to its sound in the recording. */
  readonly delay: number
  /** The outputs that get more than clock. */
  readonly ports: readonly string[]
  /** The time of the last note to an output, or null. */
  readonly lastNote: number | null
}

const SPAN_SECONDS = 0.25

export async function planBounce({ set, options }: ExportJob): Promise<BouncePlan> {
  const { seconds } = await survey({ set, options: { ...options, stems: false } }, async () => {})
  const clocked = set.midi.outputs.filter((output) => output.sendClock).map((output) => output.port)
  // Sounds that share the input have to arrive together, so each output waits for the slowest.
  const delay = Math.max(0, ...set.midi.outputs.map(({ port }) => delayOf(set, port)))
  const ports = new Set<string>()
  // The old values with which a performance begins are no reason to need an output.
  const parts = options.source.kind === 'performance' ? hardwareParts(set, options.source) : undefined
  let lastNote: number | null = null

  function place(event: EngineEvent): EngineEvent[] {
    // The live engine plays the score, and would send it.
    if (event.type === 'value' && oscAddressOf(event.channel)) return []
    if (event.type !== 'midi' || event.to.kind !== 'port') return [event]
    const port = portOf(set, event.to)
    if (port === null) return []
    if (event.from !== 'engine' && (parts?.some((part) => part.port === port) ?? true)) ports.add(port)
    if (isNoteOn(event.bytes)) lastNote = event.time
    return [{ ...event, to: { ...event.to, port }, time: event.time + delay - delayOf(set, port) }]
  }

  const simulation = await Simulation.create(set, options.source)
  try {
    const events = new ExportEvents(simulation, seconds, options.tail, { withPorts: true })
    const clock = new ScoreClock(clocked, simulation.soundState.bpm, seconds)
    const builder = new PerformanceBuilder(0, '', 0, simulation.soundState)
    let waiting: EngineEvent[] = []
    let time = 0
    while (options.tail === 'cut' ? time < seconds : !events.ended) {
      time += SPAN_SECONDS
      const played = events.until(time)
      waiting = [...waiting, ...[...clock.until(time, played), ...played].flatMap(place)]
      waiting.sort((a, b) => a.time - b.time)
      for (const event of waiting) if (event.time < time) builder.add(event)
      waiting = waiting.filter((event) => event.time >= time)
      if (builder.eventCount > LIMITS.events)
        throw new UserError(
          `A bounce holds at most ${formatCount(LIMITS.events)} events. Choose a shorter length.`,
        )
    }
    for (const event of waiting) builder.add(event)
    const end = (options.tail === 'cut' ? seconds : time) + delay
    return { performance: builder.snapshot(end), seconds, delay, ports: [...ports], lastNote }
  } finally {
    simulation.dispose()
  }
}

function delayOf({ midi }: KnobSet, port: string): number {
  const { offsetMs, roundTrip } = outputSettings(midi, port)
  return (offsetMs + (roundTrip?.recordedMs ?? 0)) / 1000
}

/** Start, clock and stop, for the arpeggiators and sequencers that follow the set. */
class ScoreClock {
  private origin: ClockOrigin
  private nextTick = 0
  private stopped = false

  constructor(
    private readonly ports: readonly string[],
    bpm: number,
    private readonly seconds: number,
  ) {
    this.origin = { time: 0, beat: 0, bpm }
  }

  /** The messages since the last call, given what was played meanwhile. */
  until(time: number, played: readonly EngineEvent[]): EngineEvent[] {
    if (this.stopped) return []
    const messages = this.nextTick === 0 ? this.toAll(0, STATUS.start) : []
    for (const event of played) {
      if (event.type !== 'tempo') continue
      messages.push(...this.ticksBefore(event.time))
      this.origin = { time: event.time, beat: beatAt(this.origin, event.time), bpm: event.bpm }
    }
    messages.push(...this.ticksBefore(Math.min(time, this.seconds)))
    this.stopped = time >= this.seconds
    return this.stopped ? [...messages, ...this.toAll(this.seconds, STATUS.stop)] : messages
  }

  private *ticksBefore(end: number): Generator<EngineEvent> {
    const { origin } = this
    for (; this.nextTick < TICKS_PER_BEAT * beatAt(origin, end) - 1e-6; this.nextTick++) {
      const time = timeAt(origin, this.nextTick / TICKS_PER_BEAT)
      yield* this.toAll(Math.max(START_LEAD_SECONDS, time), STATUS.tick)
    }
  }

  private toAll(time: number, status: number): EngineEvent[] {
    return this.ports.map((port) => ({
      time,
      beat: 0,
      from: 'engine',
      type: 'midi',
      to: { kind: 'port', port, midiChannel: null },
      bytes: [status],
    }))
  }
}
