import type { InstrumentSettings } from '../../model/sound/instruments'
import type { SmoothedParameter } from '../dsp/smoothed-parameter'
import type { NoteInput } from './note-input'
import type { Strip } from './strip'

/** An instrument of any type, as the rack plays it. */
export interface Playable {
  readonly noteInput: NoteInput
  readonly settings: readonly SmoothedParameter[]
  /** Its `peak` is that of the last `process`. */
  readonly strip: Strip
  /** Those that are dying away included. */
  readonly voiceCount: number
  /** Adds to the buses. With no voice it must cost nothing. */
  process(frames: number): void
  /** Makes a few more of its voices. False once it has them all. */
  grow(): boolean
  /** Called in the audio callback at every change of the set's instruments, with this one's settings. */
  configure?(settings: InstrumentSettings): void
}
