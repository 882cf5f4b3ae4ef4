export type ClockSourceState =
  /** Knobloop keeps its own time. */
  | 'internal'
  /** Nothing has been heard, or the leader has stopped and fallen silent. */
  | 'waiting'
  | 'following'
  /** The leader vanished in mid-flow. The clock carries on at its last tempo. */
  | 'lost'
  /** A source with peers has only just begun to look for them. */
  | 'searching'
  /** It has found none, and keeps its own time until one comes. */
  | 'alone'

/** How far a source with peers can reach. */
export type NetworkState =
  | 'connected'
  /** Only programs on this computer. */
  | 'local'
  | 'none'
  /** Its port cannot be opened, or the system refuses to send. */
  | 'blocked'

/**
 * Where the beat comes from. A source is given the `Clock` and leads it with `setTempo`, `steer`, `start`, `stop`
 * and `jumpTo`; the rest of the engine only ever sees the clock.
 */
export interface ClockSource {
  readonly state: ClockSourceState
  /** The name of what is followed, such as a port, or null. */
  readonly leader: string | null
  /** How many others share the beat, for a source that has peers. */
  readonly peers?: number
  readonly network?: NetworkState
  /** For a source that follows MIDI: a valid system message from an input that may lead. */
  receive?(port: string, bytes: readonly number[], time: number): void
  /** These two are called just after Panic, or the opening of a set, has stopped the transport. */
  onPanic?(): void
  onSetOpened?(): void
  /** Leaves the clock running steadily at the tempo shown. */
  close(): void
}

/**
 * The sources that a set can name, which is a part of the file format. Any other is chosen only by a command, so a
 * stranger's set cannot, say, join a network.
 */
export const STORED_CLOCK_SOURCES = ['internal', 'midi'] as const
export type StoredClockSource = (typeof STORED_CLOCK_SOURCES)[number]

export function isStoredClockSource(name: string): name is StoredClockSource {
  return STORED_CLOCK_SOURCES.some((stored) => stored === name)
}
