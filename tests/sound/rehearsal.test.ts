import { expect, test } from 'vitest'
import { INSTRUMENT_TYPES } from '../../src/core/model/sound/instrument-types'
import { METERS } from '../../src/core/model/sound/meters'
import { rehearseSound } from '../../src/core/sound/rehearsal'

test.each([44100, 96000])(
  'the rehearsal at %i Hz sounds every kind of voice and both effects',
  (sampleRate) => {
    const synth = rehearseSound(sampleRate)
    // A sampler has the same player as a bank.
    const types = Object.keys(INSTRUMENT_TYPES).filter((type) => type !== 'sampler')
    expect([...synth.takeInstrumentPeaks().keys()].sort()).toEqual(types.sort())
    for (const effect of ['delay', 'reverb']) expect(synth.meters[METERS.indexOf(effect)]).toBeGreaterThan(0)
  },
)
