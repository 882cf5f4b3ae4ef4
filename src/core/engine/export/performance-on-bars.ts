import type { EngineEvent, SoundState } from '../../model/events/events'
import { findPerformance, type Performance } from '../../model/events/performance'
import { performanceEvents } from '../../model/events/performance-events'
import { isNoteOff, isNoteOn } from '../../model/midi/message'
import { JUST_EARLY } from '../../model/pattern/touch'
import { beatsPerBar, type KnobSet } from '../../model/set/set'
import { beatAt, timeAt, type ClockOrigin } from '../../time/clock'
import { SAME_TIME } from '../../time/timer-queue'
import { clamp } from '../../util/numbers'

/** A performance as it is exported: with time 0 on a bar line, if it has any. */
export interface PerformanceOnBars {
  readonly seconds: number
  readonly soundState: SoundState
  readonly downbeats: readonly number[]
  events(): Generator<EngineEvent, void>
}

type Moment = Pick<EngineEvent, 'time' | 'beat'>

/** In beats: more than rounding, and less than anyone hears. */
const HAIR = 1e-6

export function performanceOnBars(set: KnobSet, id: number): PerformanceOnBars {
  const performance = findPerformance(set.performances, id)
  const start = firstBarLine(performance, beatsPerBar(set.signature))
  const isBefore = ({ time }: EngineEvent): boolean => time < start.time - SAME_TIME

  // What was set while waiting for that line is simply in force there.
  const soundState = { ...performance.start, values: { ...performance.start.values } }
  for (const event of performanceEvents(performance)) {
    if (!isBefore(event)) break
    if (event.type === 'value') soundState.values[event.channel] = event.value
    else if (event.type === 'tempo') soundState.bpm = event.bpm
    else if (event.type === 'tuning') soundState.tuning = event.tuning
    else if (event.type === 'instruments') soundState.instruments = event.instruments
  }
  return {
    seconds: performance.seconds - start.time,
    soundState,
    downbeats: (performance.downbeats ?? []).map((time) => time - start.time).filter((time) => time > 0),
    *events() {
      for (const event of performanceEvents(performance))
        if (!isBefore(event) || event.type === 'midi' || event.type === 'note')
          yield {
            ...event,
            time: Math.max(0, event.time - start.time),
            beat: Math.max(0, event.beat - start.beat),
          }
    },
  }
}

/** Where Play began, or as many bars earlier as it takes to hold what was played before that. */
function firstBarLine(performance: Performance, bar: number): Moment {
  const { downbeats = [] } = performance
  if (downbeats.length === 0) return { time: 0, beat: 0 }
  const { origins, latest } = readOpening(performance, downbeats[0]!)
  const downbeat = downbeats.findLast((time) => beatOf(origins, time) <= latest) ?? downbeats[0]!
  const barsAhead = Math.ceil((beatOf(origins, downbeat) - latest) / bar)
  // A bar line from before the recording began only says where the others are.
  const beat = beatOf(origins, downbeat) - bar * (downbeat < 0 ? barsAhead : Math.max(0, barsAhead))
  const origin = origins.findLast((each) => each.beat <= beat) ?? origins[0]!
  return { time: timeAt(origin, beat), beat }
}

/** The tempos up to the first downbeat and the first sound, and the latest beat at which an export may begin. */
function readOpening(performance: Performance, downbeat: number): { origins: ClockOrigin[]; latest: number } {
  const origins = [{ time: 0, beat: 0, bpm: performance.start.bpm }]
  let first: number | undefined
  let firstRelease = Infinity
  for (const event of performanceEvents(performance)) {
    const { time, beat } = event
    if (first !== undefined && beat > first + JUST_EARLY.beats && time > downbeat) break
    if (event.type === 'tempo') origins.push({ time, beat, bpm: event.bpm })
    if (first === undefined && isPlaying(event, downbeat)) first = beat
    if (event.type === 'note') firstRelease = Math.min(firstRelease, time + event.duration)
    else if (first !== undefined && event.type === 'midi' && isNoteOff(event.bytes))
      firstRelease = Math.min(firstRelease, time)
  }
  first ??= Math.max(0, beatOf(origins, downbeat))
  // Notes that are just early for a line, and last beyond it, are put on it.
  const latest = clamp(beatOf(origins, firstRelease) - 2 * HAIR, first, first + JUST_EARLY.beats) + HAIR
  return { origins, latest }
}

/** Before the first downbeat a knob only sets up a silent instrument, but hardware may sound without any note. */
function isPlaying(event: EngineEvent, downbeat: number): boolean {
  if (event.type === 'note' || (event.type === 'midi' && isNoteOn(event.bytes))) return true
  if (event.type === 'midi' && event.to.kind === 'port' && event.time > 0) return true
  return (event.type === 'midi' || event.type === 'value') && event.time >= Math.max(downbeat, SAME_TIME)
}

function beatOf(origins: readonly ClockOrigin[], time: number): number {
  return beatAt(origins.findLast((origin) => origin.time <= time) ?? origins[0]!, time)
}
