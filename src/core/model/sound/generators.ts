// The settings of a zone, in the numbers and units of SoundFont 2.04. A timecent is a cent of a time: 0 is 1 s, and
// 1200 is 2 s. Frequencies are in cents above 8.176 Hz, levels in centibels, and shares in thousandths.

export const GENERATOR = {
  startOffset: 0,
  endOffset: 1,
  loopStartOffset: 2,
  loopEndOffset: 3,
  startCoarseOffset: 4,
  modLfoToPitch: 5,
  vibratoToPitch: 6,
  modEnvelopeToPitch: 7,
  cutoff: 8,
  resonance: 9,
  modLfoToCutoff: 10,
  modEnvelopeToCutoff: 11,
  endCoarseOffset: 12,
  modLfoToVolume: 13,
  pan: 17,
  modLfoDelay: 21,
  modLfoFrequency: 22,
  vibratoDelay: 23,
  vibratoFrequency: 24,
  /** The first of the eight in `STAGE`. */
  modEnvelope: 25,
  volumeEnvelope: 33,
  loopStartCoarseOffset: 45,
  fixedKey: 46,
  fixedVelocity: 47,
  attenuation: 48,
  loopEndCoarseOffset: 50,
  coarseTune: 51,
  fineTune: 52,
  /** A `LOOP_MODE`. */
  loopMode: 54,
  scaleTuning: 56,
  exclusiveClass: 57,
  rootKey: 58,
} as const
export const GENERATOR_COUNT = 59

/** Add one to `GENERATOR.modEnvelope` or `GENERATOR.volumeEnvelope`. */
export const STAGE = {
  delay: 0,
  attack: 1,
  hold: 2,
  decay: 3,
  sustain: 4,
  release: 5,
  keyToHold: 6,
  keyToDecay: 7,
} as const

export const LOOP_MODE = { none: 0, always: 1, whileHeld: 3 } as const

/** In timecents: about a millisecond. */
export const SHORTEST_TIME = -12000
/** In timecents, the standard's word for no time at all. */
export const INSTANT = -32768
/** About 20 kHz. */
export const OPEN_CUTOFF = 13500

export function defaultGenerators(): Float32Array {
  const generators = new Float32Array(GENERATOR_COUNT)
  generators[GENERATOR.cutoff] = OPEN_CUTOFF
  generators[GENERATOR.modLfoDelay] = generators[GENERATOR.vibratoDelay] = SHORTEST_TIME
  for (const envelope of [GENERATOR.modEnvelope, GENERATOR.volumeEnvelope])
    for (const stage of [STAGE.delay, STAGE.attack, STAGE.hold, STAGE.decay, STAGE.release])
      generators[envelope + stage] = SHORTEST_TIME
  generators[GENERATOR.fixedKey] = generators[GENERATOR.fixedVelocity] = generators[GENERATOR.rootKey] = -1
  generators[GENERATOR.scaleTuning] = 100
  return generators
}
