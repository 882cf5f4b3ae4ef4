import type { MidiBytes } from '../../model/midi/message'

/** A message on its way to a port. */
export interface Outgoing {
  readonly bytes: MidiBytes
  /** When the engine played it, before any offset. */
  readonly playedAt: number
  /** The input whose message caused it, as with thru; null for a loop's or a script's own. */
  readonly cause: string | null
}

export type Send = (message: Outgoing) => void
