import type { ExportSource } from '../../model/contract/export'
import type { EngineEvent, SoundState } from '../../model/events/events'
import type { KnobSet } from '../../model/set/set'
import { SAME_TIME } from '../../time/timer-queue'
import { UserError } from '../../util/user-error'
import { clockKind } from '../clock/sources'
import { createEngine } from '../engine'
import { performanceOnBars, type PerformanceOnBars } from './performance-on-bars'
import { isolate, type InputMessage } from './source'

const SHORTEST_SPAN = 1 / 16
const LONGEST_SPAN = 16
const EVENTS_PER_SPAN = 1000

interface EventFeed {
  readonly soundState: SoundState
  readonly downbeats?: readonly number[]
  /** The events since the last call, up to and including `time`. */
  playTo(time: number): EngineEvent[]
  endAt?(time: number): void
  keepSourcesApart?(): void
  dispose(): void
}

const INPUT_PORT = 'Input'

/** Plays a set, a slot, a scene, the song or a performance in simulated time, from time 0 and beat 0, with no metronome. */
export class Simulation {
  private time = 0

  private constructor(private readonly feed: EventFeed) {}

  static async create(
    set: KnobSet,
    source: ExportSource,
    input: readonly InputMessage[] = [],
    { clock = 'internal' }: { readonly clock?: KnobSet['midi']['clockSource'] } = {},
  ): Promise<Simulation> {
    if (source.kind === 'performance')
      return new Simulation(performanceFeed(performanceOnBars(set, source.id)))
    const sysExInputs = set.midi.sysExInputs.length > 0 ? [INPUT_PORT] : []
    const midi = { ...set.midi, clockSource: clock, clockInput: null, sysExInputs }
    // The input stands for whichever controller a mapping was learned from, or a slot listens to.
    const slots = set.slots.map((slot) => ({ ...slot, input: { ...slot.input, port: null } }))
    const mappings = set.mappings.map((mapping) => ({
      ...mapping,
      source: { ...mapping.source, port: null },
    }))
    return new Simulation(
      await engineFeed(
        { ...isolate({ ...set, slots }, source), metronome: false, midi, mappings },
        source,
        input,
      ),
    )
  }

  /** The sound's settings before the first event. */
  get soundState(): SoundState {
    return this.feed.soundState
  }

  /** The times of the bar lines that need not be where the tempo puts them, as after Stop and Play in a performance. */
  get downbeats(): readonly number[] {
    return this.feed.downbeats ?? []
  }

  /** The export is this long, so the early notes of a pass that would begin at its end are left out. */
  endAt(seconds: number): void {
    this.feed.endAt?.(seconds)
  }

  /** Each slot's notes end at their own time, even while another holds their pitch. */
  keepSourcesApart(): void {
    this.feed.keepSourcesApart?.()
  }

  /** The events from where the last call ended up to, but not including, `seconds`. */
  until(seconds: number): EngineEvent[] {
    if (seconds <= this.time) return []
    this.time = seconds
    return this.feed.playTo(seconds - SAME_TIME).filter((event) => event.type !== 'click')
  }

  dispose(): void {
    this.feed.dispose()
  }
}

export function scriptFailure({ text, line }: Extract<EngineEvent, { type: 'error' }>): UserError {
  return new UserError(`The script failed${line === null ? '' : ` on line ${line}`}: ${text}`)
}

async function engineFeed(
  set: KnobSet,
  source: ExportSource,
  input: readonly InputMessage[],
): Promise<EventFeed> {
  const engine = await createEngine({ set })
  const soundState = engine.soundState()
  const events: EngineEvent[] = []
  engine.events.listen((event) => events.push(event))
  if (!clockKind(set.midi.clockSource).waitsForStart)
    // Only a launch sends a scene's values to hardware.
    engine.command(
      source.kind === 'scene' ? { type: 'scene.launch', scene: source.scene } : { type: 'transport.play' },
    )
  let next = 0
  return {
    soundState,
    playTo(time) {
      for (; next < input.length && input[next]!.time <= time; next++)
        engine.midiIn(INPUT_PORT, input[next]!.bytes, input[next]!.time)
      engine.advanceTo(time)
      return events.splice(0)
    },
    endAt: (time) => engine.endAt(time),
    keepSourcesApart: () => engine.keepSourcesApart(),
    dispose: () => engine.shutdown(),
  }
}

function performanceFeed(performance: PerformanceOnBars): EventFeed {
  const remaining = performance.events()
  let next = remaining.next().value
  return {
    soundState: performance.soundState,
    downbeats: performance.downbeats,
    playTo(time) {
      const events: EngineEvent[] = []
      for (; next && next.time <= time; next = remaining.next().value) events.push(next)
      return events
    },
    dispose: () => remaining.return(),
  }
}

/** The events in [start, end), a few at a time: the spans lengthen over silence and shorten where it is busy. */
export function* eventSpans(
  simulation: Simulation,
  start: number,
  end: number,
): Generator<EngineEvent[], undefined> {
  for (let time = start, span = SHORTEST_SPAN; time < end;) {
    time = Math.min(end, time + span)
    const events = simulation.until(time)
    span = events.length < EVENTS_PER_SPAN ? Math.min(LONGEST_SPAN, span * 2) : SHORTEST_SPAN
    yield events
  }
}
