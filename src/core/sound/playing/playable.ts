import type { InstrumentSettings } from '../../model/sound/instruments'
import type { MixerWord } from '../../model/sound/parameter-spec'
import { BlockProcessor } from '../dsp/block-processor'
import type { Buses } from '../dsp/buses'
import type { SmoothedParameter } from '../dsp/smoothed-parameter'
import { NoteInput } from './note-input'
import { Strip } from './strip'
import type { PooledVoice, VoicePools } from './voice-pools'

/** An instrument of any type, as the rack plays it: its voices and its strip of the mixer. */
export abstract class Playable<
  Pools extends VoicePools<PooledVoice> = VoicePools<PooledVoice>,
> extends BlockProcessor {
  readonly noteInput: NoteInput
  readonly parameters: readonly SmoothedParameter[]
  /** Its `peak` is that of the last `process`. */
  readonly strip: Strip

  constructor(
    protected readonly polyphony: Pools,
    parameters: Readonly<Record<MixerWord, SmoothedParameter>>,
    buses: Buses,
    sampleRate: number,
  ) {
    super()
    this.noteInput = new NoteInput(polyphony, sampleRate)
    this.parameters = Object.values(parameters)
    this.strip = new Strip(parameters, buses)
  }

  /** Those that are dying away included. */
  get voiceCount(): number {
    return this.polyphony.voices.count
  }

  /** Called in the audio callback at every change of the set's instruments, with this one's settings. */
  configure?(settings: InstrumentSettings): void

  /** Makes a few more of its notes and voices. False once it has them all. */
  grow(): boolean {
    const grew = this.polyphony.notes.grow()
    return this.polyphony.voices.grow() || grew
  }

  /** Adds to the buses. With no voice it costs nothing. */
  process(frames: number): void {
    this.strip.peak = 0
    if (this.voiceCount === 0) return
    if (!this.awake) this.wake()
    this.advance(0, frames)
  }
}
