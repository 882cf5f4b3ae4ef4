import type { EngineEvent } from '../../model/events/events'
import type { Simulation } from './simulate'

const SHORTEST_SPAN = 1 / 16
const LONGEST_SPAN = 16
const EVENTS_PER_SPAN = 1000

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
