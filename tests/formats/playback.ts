import type { EngineEvent } from '../../src/core/model/events/events'
import { Simulation } from '../../src/core/engine/export/simulate'
import { lengthOf } from '../../src/core/engine/export/source'
import type { KnobSet } from '../../src/core/model/set/set'

export type MidiEvent = Extract<EngineEvent, { type: 'midi' }>

/** The MIDI that a set plays in one pass, or in so many seconds. */
export async function playedMidi(set: KnobSet, seconds = lengthOf(set, { kind: 'set' })) {
  const simulation = await Simulation.create(set, { kind: 'set' })
  const events = simulation.until(seconds)
  simulation.dispose()
  return events.filter((event): event is MidiEvent => event.type === 'midi')
}

export const timed = (events: MidiEvent[]) =>
  events.map(({ time, bytes }) => [Number(time.toFixed(5)), ...bytes])
