export type ClockSourceState =
  /** Knobloop keeps its own time. */
  | 'internal'
  /** Nothing has been heard, or the leader has stopped and fallen silent. */
  | 'waiting'
  | 'following'
  /** The leader vanished in mid-flow. The clock carries on at its last tempo. */
  | 'lost'

/**
 * Where the beat comes from. A source is given the `Clock` and leads it with `setTempo`, `steer`, `start`, `stop`
 * and `jumpTo`; the rest of the engine only ever sees the clock.
 */
export interface ClockSource {
  readonly state: ClockSourceState
  /** The name of what is followed, such as a port, or null. */
  readonly leader: string | null
  /** Leaves the clock running steadily at the tempo shown. */
  close(): void
}

export const INTERNAL_CLOCK: ClockSource = { state: 'internal', leader: null, close() {} }
