import type { InstrumentType } from '../model/sound/instrument-types'
import type { InstrumentSettings } from '../model/sound/instruments'
import type { SampledSettings, SoundFinder } from '../model/sound/sound-finder'
import type { Buses } from './dsp/buses'
import { Instrument } from './playing/instrument'
import type { Playable } from './playing/playable'
import { SamplePlayer } from './sampler/sample-player'
import { designBass } from './voices/bass'
import { designDrums } from './voices/drums'
import { designKeys } from './voices/keys'
import { designPad } from './voices/pad'
import type { InstrumentDesign } from './voices/tone-generator'

/** What an instrument is plugged into. */
export interface Surroundings {
  readonly buses: Buses
  readonly sampleRate: number
  readonly sounds: SoundFinder
}

type Build = (surroundings: Surroundings, settings: InstrumentSettings) => Playable

function synthesiser(design: (sampleRate: number) => InstrumentDesign): Build {
  return ({ buses, sampleRate }) => new Instrument(design(sampleRate), buses, sampleRate)
}

const samplePlayer: Build = ({ sounds, buses, sampleRate }, settings) =>
  new SamplePlayer(settings as SampledSettings, sounds, buses, sampleRate)

/** The voice of each row of `INSTRUMENT_TYPES`. */
export const DESIGNS: Readonly<Record<InstrumentType, Build>> = {
  keys: synthesiser(designKeys),
  bass: synthesiser(designBass),
  pad: synthesiser(designPad),
  drums: synthesiser(designDrums),
  soundFont: samplePlayer,
  sampler: samplePlayer,
}
