import type { InstrumentId } from '../sound/instruments'
import type { Json } from '../../util/objects'
import type { ControlTarget } from './target'

/** The release velocity of a note that ended with a note-on of velocity 0, so that it replays as one. */
export const RELEASED_BY_NOTE_ON = -1

export interface KeyGesture {
  readonly type: 'noteOn' | 'noteOff'
  readonly midiChannel: number
  readonly pitch: number
  readonly velocity: number
}

export interface ControlGesture {
  readonly type: 'control'
  readonly target: ControlTarget
  readonly value: number
  /** The hand is known to stay on the control, as a pointer does, until a gesture without this. */
  readonly held?: boolean
}

/** A script's note: any frequency, on a named instrument, with its length in seconds known from the start. */
export interface ToneGesture {
  readonly type: 'tone'
  readonly instrument: InstrumentId
  readonly frequency: number
  readonly amplitude: number
  readonly duration: number
}

/** An event of a script's `pattern_time`, or of a norns pattern. */
export interface DataGesture {
  readonly type: 'data'
  readonly event: Json
}

/** One thing that can be played, and so recorded. */
export type Gesture = KeyGesture | ControlGesture | ToneGesture | DataGesture
