import fc from 'fast-check'
import { expect, test } from 'vitest'
import { GENERATOR, GENERATOR_COUNT } from '../../src/core/model/sound/generators'
import { tuningOfRatios } from '../../src/core/model/sound/tuning'
import { peak } from '../support/audio-analysis'
import { at, largestDifference, roughness, tone, value } from './render'
import { off, on, play, SAMPLER, send, zone } from './sampled'

const time = fc.integer({ min: 0, max: 7000 }).map((frame) => frame / 48000)
const byte = fc.oneof(fc.constantFrom(0, 64, 127), fc.nat(127))
const word = fc.oneof(fc.constantFrom(-32768, -12000, -1, 1, 3, 32767), fc.integer({ min: -9000, max: 9000 }))
const generator = fc.nat(GENERATOR_COUNT - 1)
const source = fc
  .tuple(fc.nat(15), fc.constantFrom(0, 2, 3, 10, 13, 14, 16, 0x81, 0x87))
  .map(([shape, index]) => (shape << 8) | index)
const modulator = fc.record({
  source,
  amountSource: source,
  destination: generator,
  amount: word,
  absolute: fc.boolean(),
})

/** Whatever a damaged bank may hold. */
const zones = fc.array(
  fc
    .tuple(
      fc.array(fc.tuple(generator, word), { maxLength: 25, size: 'max' }),
      fc.record({ loopStart: word, loopEnd: word, modulators: fc.array(modulator), oneShot: fc.boolean() }),
      fc.constantFrom(
        {},
        { sampleRate: 1 },
        { sampleRate: 768000 },
        { channels: [new Int16Array(0)] },
        { channels: [Int16Array.of(32767, -32768, 9)] },
      ),
    )
    .map(([generators, fields, recording]) => zone(Object.fromEntries(generators), fields, recording)),
  { minLength: 2, maxLength: 6 },
)

const event = fc.oneof(
  fc.tuple(time, byte, byte).map((note) => on(...note)),
  fc.tuple(time, fc.integer({ min: 0x80, max: 0xff }), byte, byte).map((message) => send(...message)),
  fc
    .tuple(time, fc.constantFrom(1, 6, 7, 64, 66, 71, 74, 100, 101, 120, 121), byte)
    .map(([t, ...data]) => send(t, 0xb0, ...data)),
  fc
    .tuple(time, fc.constantFrom(1e-9, 30, 1e9), fc.constantFrom(0, 0.05), fc.constantFrom(1e-9, 1, 1e9))
    .map(([t, ...note]) => tone(t, 'it', ...note)),
  fc
    .tuple(time, fc.constantFrom('cutoff', 'resonance', 'attack', 'release', 'tune', 'start'), word)
    .map(([t, name, to]) => value(t, `it.${name}`, to)),
  fc
    .tuple(time, fc.constantFrom(1e-9, 2, 1e300))
    .map(([t, period]) => at(t, { type: 'tuning', tuning: tuningOfRatios('', [period]) })),
)
const events = fc.array(event, { minLength: 30, maxLength: 100, size: 'max' })

test('any zones and any events give finite sound, however the render calls are split, and panic ends it', () => {
  const calls = fc.array(fc.integer({ min: 5, max: 300 }), { minLength: 1, maxLength: 4 })
  const property = fc.property(zones, events, calls, (sound, played, lengths) => {
    const ended = [
      ...played,
      value(0.15, 'it.cutoff', 20000),
      value(0.15, 'it.resonance', 0),
      at(0.15, { type: 'silence' }),
    ]
    const [whole, split] = [[Infinity], lengths].map((each) =>
      play(sound, ended, 0.35, { instruments: [SAMPLER], calls: each }),
    )
    expect(Math.max(peak(whole.left), peak(whole.right))).toBeLessThan(0.967)
    expect(largestDifference(whole.left, split.left) + largestDifference(whole.right, split.right)).toBe(0)
    expect(whole.synth.isSilent).toBe(true)
  })
  fc.assert(property, { seed: 5, numRuns: 25, endOnFailure: true })
})

test('a flood of notes keeps to its voices, steals without a click, and spares the key that is held', () => {
  const quiet = zone(
    {
      [GENERATOR.scaleTuning]: 0,
      [GENERATOR.attenuation]: 400,
      [GENERATOR.volumeEnvelope + 1]: -7000,
      [GENERATOR.volumeEnvelope + 5]: 6000,
    },
    { lowKey: 1 },
  )
  const drone = zone({ [GENERATOR.pan]: 500, [GENERATOR.rootKey]: 0 }, { highKey: 0 })
  const flood = Array.from({ length: 300 }, (_, index) => [
    on(index / 1000, 60),
    off((index + 0.5) / 1000, 60),
  ]).flat()
  const { synth, part, right } = play([quiet, drone], [on(0, 0), ...flood], 0.4)
  expect(synth.voiceCount).toBe(128)
  expect(roughness(part(0.01, 0.4))).toBeLessThan(0.001)
  expect(peak(part(0.35, 0.4, right))).toBeGreaterThan(0.4)
})
