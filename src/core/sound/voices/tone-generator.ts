import type { Envelope } from '../dsp/envelope'
import { Ramp } from '../dsp/ramp'
import type { SmoothedParameter } from '../dsp/smoothed-parameter'
import type { MixerWord } from '../../model/sound/parameter-spec'

/** What a voice asks of its generator for the coming block. */
export class ToneControls {
  /** The MIDI note, or the nearest one. */
  key = 0
  /** From 0 to 1, like `pressure`. */
  velocity = 0
  pressure = 0
  /** In Hz, with glide, bend and vibrato. */
  frequency = 0
  /** The bend and vibrato alone, in semitones. */
  bend = 0
  /** CC 74 and CC 71, from −1 to 1. */
  brightness = 0
  resonance = 0
  /** The length of the block. */
  seconds = 0
  /** For `Ramp.begin`: the length of the block, or 0 in a note's first. */
  rampFrames = 0
  /** Differs from note to note, and is the same in every render. */
  seed = 1
  /** The voice's loudness and position, as they stand after the generator's `update`. */
  readonly gain = new Ramp()
  readonly pan = new Ramp()
}

/** The oscillators and filters of one voice. The voice adds loudness and position. */
export interface ToneGenerator {
  /** Where `render` puts its frames. Left is mid − side, and right is mid + side. Null if its design has `takeMix`. */
  readonly mid: Float64Array | null
  readonly side: Float64Array | null
  /** Read after each `update`. */
  readonly level: number
  readonly pan: number
  start(tone: ToneControls): void
  /** Aims its ramps at the end of the block, and sets the times of the voice's envelope. */
  update(tone: ToneControls, envelope: Envelope): void
  /** The next frames, of the `remaining` ones in this block. */
  render(frames: number, remaining: number, tone: ToneControls): void
  /** What is left to do once the design's `finish` has run. */
  afterKernels?(frames: number): void
}

/** What makes one instrument differ from another. */
export interface InstrumentDesign {
  readonly parameters: Readonly<Record<MixerWord, SmoothedParameter>>
  createGenerator(): ToneGenerator
  /** What is done for all sources together, after each has rendered. */
  finish?(frames: number, remaining: number): void
  /** For generators that apply their voices' gain and pan, and add themselves up: writes their sum. */
  takeMix?(mid: Float64Array, side: Float64Array, frames: number, remaining: number): void
  readonly tremolo?: { readonly depth: SmoothedParameter; readonly rate: SmoothedParameter }
  readonly legato?: { readonly mono: SmoothedParameter; readonly glide: SmoothedParameter }
  /** Whether a new note cuts one that is sounding short. */
  chokes?(key: number, soundingKey: number): boolean
}
