import { expect, test } from 'vitest'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import {
  allParameters,
  formatParameter,
  parameterNamed,
  parseParameter,
} from '../../src/core/model/sound/parameters'
import { fromFraction } from '../../src/core/util/range'

const PARAMETERS = allParameters(BUILT_IN_ONLY)

test.each([
  ['bass.cutoff', 1243, '1.24 kHz'],
  ['bass.cutoff', 999.7, '1.00 kHz'],
  ['bass.cutoff', 82.44, '82.4 Hz'],
  ['bass.resonance', 66.2, '66 %'],
  ['master.level', -6, '−6.0 dB'],
  ['master.level', -0.01, '0.0 dB'],
  ['bass.decay', 240, '240 ms'],
  ['pad.release', 1500, '1.50 s'],
  ['delay.time', 0.72, '3/4 beat'],
  ['bass.mode', 1, 'Mono'],
])('%s at %d reads %s', (name, value, text) => {
  expect(formatParameter(parameterNamed(name, BUILT_IN_ONLY)!, value)).toBe(text)
})

test.each([
  ['bass.cutoff', '1.2k', 1200],
  ['bass.cutoff', '1,200 Hz', 1200],
  ['bass.cutoff', '1,5 kHz', 1500],
  ['bass.cutoff', '99999', 18000],
  ['bass.decay', ' 0,5 S ', 500],
  ['master.level', '-3', -3],
  ['delay.time', '1/4', 0.25],
  ['bass.mode', 'mono', 1],
  ['bass.cutoff', '', undefined],
  ['bass.cutoff', '3 ms', undefined],
  ['bass.cutoff', '3 constructor', undefined],
  ['delay.time', '1/0', undefined],
])('%s reads "%s" as %s', (name, text, value) => {
  expect(parseParameter(parameterNamed(name, BUILT_IN_ONLY)!, text)).toBe(value)
})

test('whatever is shown can be typed back', () => {
  for (const parameter of PARAMETERS)
    for (let step = 0; step <= 20; step++) {
      const text = formatParameter(parameter, fromFraction(parameter, step / 20))
      expect(formatParameter(parameter, parseParameter(parameter, text)!)).toBe(text)
    }
})
