// What the sample player plays. It is all plain data, so that it can be posted to another thread.
import { defaultGenerators, GENERATOR, INSTANT, LOOP_MODE, STAGE } from './generators'
import { DEFAULT_MODULATORS, type Modulator } from './modulators'
import { MIDDLE_C } from './tuning'

/** One channel of a recording. */
export interface Sample {
  /** Floats are finite, with full scale at 1. Each array begins its buffer. */
  readonly frames: Int16Array | Float32Array
  readonly sampleRate: number
}

/** A sample, with the keys and velocities that play it, and how. */
export interface SampleZone {
  readonly sample: Sample
  /** The ranges include both ends. */
  readonly lowKey: number
  readonly highKey: number
  readonly lowVelocity: number
  readonly highVelocity: number
  /** In frames. `loopEnd` is the first that is not in the loop. */
  readonly loopStart: number
  readonly loopEnd: number
  /** It plays to its end, however short the note. */
  readonly oneShot: boolean
  /** By `GENERATOR`. `rootKey` is always given, and `fineTune` includes the sample's own correction. */
  readonly generators: Float32Array
  /** The default ones included. */
  readonly modulators: readonly Modulator[]
}

/** One preset of a bank, or all the files of a sampler. */
export interface SampledSound {
  readonly zones: readonly SampleZone[]
}

/** The bank of the drum kits. */
export const KIT_BANK = 128

/** A decoded audio file, and how to play it. */
export interface SampleRecording {
  /** One, or left and right. */
  readonly channels: readonly Sample['frames'][]
  readonly sampleRate: number
  /** The key that plays it as it was recorded: middle C, unless given. It may lie between two keys. */
  readonly root?: number | undefined
  readonly low?: number | undefined
  readonly high?: number | undefined
  /** In frames. `end` is the first that is not in the loop. */
  readonly loop?: { readonly start: number; readonly end: number } | null | undefined
  /** For a kit's hit. It does not loop. */
  readonly oneShot?: boolean | undefined
  /** Hits with the same number above 0 cut each other short, as hi-hats do. */
  readonly exclusiveClass?: number | undefined
}

/** In timecents: 250 ms to fall by 96 dB. */
const RECORDING_RELEASE = -2400

/** One zone for each channel. */
export function zonesOfRecording(recording: SampleRecording): SampleZone[] {
  const { sampleRate, root = MIDDLE_C, low = 0, high = 127, oneShot = false } = recording
  const channels = recording.channels.slice(0, 2)
  const loop = oneShot ? null : recording.loop
  return channels.map((frames, channel) => {
    const generators = defaultGenerators()
    generators[GENERATOR.rootKey] = root
    generators[GENERATOR.loopMode] = loop ? LOOP_MODE.always : LOOP_MODE.none
    generators[GENERATOR.exclusiveClass] = recording.exclusiveClass ?? 0
    generators[GENERATOR.volumeEnvelope + STAGE.attack] = INSTANT
    generators[GENERATOR.volumeEnvelope + STAGE.release] = RECORDING_RELEASE
    if (channels.length === 2) generators[GENERATOR.pan] = channel === 0 ? -500 : 500
    return {
      sample: { frames, sampleRate },
      lowKey: low,
      highKey: high,
      lowVelocity: 0,
      highVelocity: 127,
      loopStart: loop?.start ?? 0,
      loopEnd: loop?.end ?? 0,
      oneShot,
      generators,
      modulators: DEFAULT_MODULATORS,
    }
  })
}

/** Each once: the list to transfer when the sound is posted. */
export function buffersOf(sound: SampledSound): ArrayBufferLike[] {
  return [...new Set(sound.zones.map((zone) => zone.sample.frames.buffer))]
}

/** The bank in which a program change chooses. `selected` is the channel's last CC 0, or below 0. A kit stays a kit. */
export function bankOfProgramChange(ownBank: number, selected: number): number {
  return selected < 0 || ownBank === KIT_BANK ? ownBank : selected
}
