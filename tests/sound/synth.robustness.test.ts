import fc from 'fast-check'
import { expect, test } from 'vitest'
import { kernelSourceHash } from '../../scripts/kernel-source-hash'
import { readFileSync } from 'node:fs'
import type { EngineEvent } from '../../src/core/model/events/events'
import { BUILT_IN_IDS, BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { allParameters, parametersOf } from '../../src/core/model/sound/parameters'
import { tuningOfRatios } from '../../src/core/model/sound/tuning'
import { fromFraction } from '../../src/core/util/range'
import * as audio from '../support/audio-analysis'
import { at, largestDifference, midi, render, tone, value } from './render'

const PARAMETERS = allParameters(BUILT_IN_ONLY)

const time = fc.integer({ min: 0, max: 14000 }).map((frame) => frame / 48000)
const instrument = fc.constantFrom(...BUILT_IN_IDS)
const byte = fc.oneof(fc.constantFrom(0, 64, 127), fc.integer({ min: 0, max: 127 }))
const channel = fc.constantFrom(0, 1, 15)
const fraction = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: 0, max: 1, noNaN: true }))
const wild = fc.constantFrom(NaN, Infinity, -Infinity, -1, 0, 1e-300, 1e300)
const controller = fc.constantFrom(1, 6, 7, 10, 11, 38, 64, 71, 74, 100, 101, 120, 121, 123)
const parameter = fc.constantFrom(...PARAMETERS)
const patch = (parameters = PARAMETERS) =>
  fc.record(
    Object.fromEntries(parameters.map((one) => [one.name, fraction.map((f) => fromFraction(one, f))])),
  )

const event: fc.Arbitrary<EngineEvent> = fc.oneof(
  fc.tuple(time, instrument, channel, byte, byte).map(([t, to, c, a, b]) => midi(t, to, 0x90 + c, a, b)),
  fc
    .tuple(time, instrument, fc.integer({ min: 0x80, max: 0xff }), byte, byte)
    .map((message) => midi(...message)),
  fc
    .tuple(time, instrument, channel, controller, byte)
    .map(([t, to, c, a, b]) => midi(t, to, 0xb0 + c, a, b)),
  fc.tuple(time, instrument, fraction, fraction).map(([t, to, f, d]) => tone(t, to, 2 ** (15 * f), d / 4)),
  fc.tuple(time, instrument, wild, wild, wild).map((note) => tone(...note)),
  fc.tuple(time, parameter, fraction).map(([t, one, f]) => value(t, one.name, fromFraction(one, f))),
  fc.tuple(time, parameter, wild).map(([t, one, number]) => value(t, one.name, number)),
  fc
    .tuple(time, fc.integer({ min: 1, max: 999 }), fc.constantFrom(1e-9, 0.5, 2, 1e300))
    .chain(([t, bpm, period]) =>
      fc.constantFrom(
        at(t, { type: 'tempo', bpm }),
        at(t, { type: 'tuning', tuning: tuningOfRatios('', [period]) }),
        at(t, { type: 'click', accent: true }),
        at(t, { type: 'silence' }),
      ),
    ),
)
const events = fc.array(event, { minLength: 40, maxLength: 200, size: 'max' })

test('any events on any settings give finite sound under the ceiling, and panic ends it', () => {
  const property = fc.property(
    events,
    patch(),
    fc.constantFrom(44100, 96000),
    (played, values, sampleRate) => {
      const { left, right, synth } = render([...played, at(0.3, { type: 'silence' })], 0.42, {
        values,
        sampleRate,
      })
      expect(Math.max(audio.peak(left), audio.peak(right))).toBeLessThan(0.967)
      expect(synth.isSilent).toBe(true)
    },
  )
  fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true })
})

test('the sound does not depend on how the render calls are split', () => {
  const calls = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 6 })
  const property = fc.property(events, patch(), calls, (played, values, lengths) => {
    const [whole, split] = [render(played, 0.5, { values }), render(played, 0.5, { values, calls: lengths })]
    expect(largestDifference(whole.left, split.left) + largestDifference(whole.right, split.right)).toBe(0)
  })
  fc.assert(property, { seed: 2, numRuns: 20, endOnFailure: true })
})

test.each(BUILT_IN_IDS)('no setting of %s leaves DC', (name) => {
  const property = fc.property(
    patch(parametersOf(name, BUILT_IN_ONLY)),
    fc.integer({ min: 35, max: 81 }),
    (values, key) => {
      const { left } = render([midi(0, name, 0x90, key, 127)], 1, {
        values: { ...values, [`${name}.delay`]: 0 },
      })
      // The window keeps the unfinished cycles at the ends from counting.
      expect(audio.spectrum(left, 48000).amplitudes[0]).toBeLessThan(0.001)
    },
  )
  fc.assert(property, { seed: 3, numRuns: 10, endOnFailure: true })
})

test.each(['bass', 'pad', 'drums'] as const)(
  '%s does not run away under violent sweeps at full resonance',
  (name) => {
    const property = fc.property(
      fc.integer({ min: 32, max: 2000 }),
      fc.integer({ min: 24, max: 110 }),
      (period, key) => {
        const sweeps = Array.from({ length: Math.floor(24000 / period) }, (_, step) => [
          value((step * period) / 48000, `${name}.cutoff`, step % 2 ? 20 : 18000),
          midi((step * period) / 48000, name, 0xb0, 74, step % 2 ? 0 : 127),
        ])
        const played = [midi(0, name, 0xb0, 71, 127), midi(0, name, 0x90, key, 127), ...sweeps.flat()]
        const { synth } = render(played, 0.5, {
          values: { [`${name}.resonance`]: 100, [`${name}.drive`]: 0 },
        })
        // This meter comes before the limiter.
        expect(synth.takeInstrumentPeaks().get(name) ?? 0).toBeLessThan(3)
      },
    )
    fc.assert(property, { seed: 4, numRuns: 25, endOnFailure: true })
  },
)

test('the longest delay and reverb die away', () => {
  const values = {
    'keys.delay': 100,
    'keys.reverb': 100,
    'delay.feedback': 95,
    'delay.time': 0.125,
    'delay.tone': 18000,
  }
  const { part } = render([tone(0, 'keys', 330, 0.2)], 6, { values: { ...values, 'reverb.decay': 20000 } })
  expect(audio.rms(part(5, 6))).toBeLessThan(audio.rms(part(1, 2)) / 3)
})

test('a flood of notes keeps to its voices and leaves none behind', () => {
  const flood = Array.from({ length: 3000 }, (_, index) =>
    tone(index / 30000, 'bass', 50 + index, 0.05, 0.02),
  )
  expect(render(flood, 0.1).synth.voiceCount).toBeLessThanOrEqual(128)
  expect(render(flood, 0.5).synth.isSilent).toBe(true)
})

test('the compiled kernels are those of src/kernels; if not, run scripts/build-kernels.ts', () => {
  expect(readFileSync('src/core/sound/kernels/compiled.ts', 'utf8')).toContain(kernelSourceHash())
})
