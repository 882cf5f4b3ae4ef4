import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { bankReaderReady, openBank } from '../../src/core/formats/soundfont/bank'
import { checkBankSize } from '../../src/core/formats/soundfont/limits'
import { GENERATOR as G } from '../../src/core/model/sound/generators'
import { buffersOf } from '../../src/core/model/sound/sampled'
import { UserError } from '../../src/core/util/user-error'
import { RESOURCES } from '../../src/main/resources'
import { sketchBank } from '../support/banks'

beforeAll(bankReaderReady)

const VELOCITY_TO_LEVEL = 0x502
const BREATH = 0x82
const PAIR = sketchBank([
  {
    zones: [
      { keys: [0, 59], generators: [[G.loopMode, 1]], modulators: [[BREATH, G.cutoff, -900]] },
      { keys: [60, 127] },
    ],
  },
  { bank: 128, program: 8 },
])

const placeOf = (bytes: Uint8Array, text: string, from = 0) => Buffer.from(bytes).indexOf(text, from)

function patched(bytes: Uint8Array, id: string, offset: number, ...values: number[]) {
  bytes.set(values, placeOf(bytes, id) + 8 + offset)
  return bytes
}

describe.each(['sf2', 'dls'] as const)('%s', (format) => {
  test('lists its presets, and gives one’s zones with their sample', () => {
    const bank = openBank(PAIR[format]())
    expect(bank.name).toBe('Sketch')
    expect(bank.presets).toEqual([
      { bank: 0, program: 0, name: 'Preset 0:0' },
      { bank: 128, program: 8, name: 'Preset 128:8' },
    ])
    const [low, high] = bank.load(0, 0).zones
    expect(low).toMatchObject({
      lowKey: 0,
      highKey: 59,
      lowVelocity: 0,
      highVelocity: 127,
      loopStart: 100,
      loopEnd: 200,
    })
    expect([G.rootKey, G.fineTune, G.loopMode].map((type) => low.generators[type])).toEqual([69, -4, 1])
    expect([low.sample.sampleRate, low.sample.frames.length, low.sample.frames[25]]).toEqual([
      44100, 200, 16384,
    ])
    expect(high.sample).toBe(low.sample)
  })

  test('a sound can be handed to another thread and loaded again', () => {
    const bank = openBank(PAIR[format]())
    const sound = bank.load(0, 0)
    const posted = structuredClone(sound, { transfer: buffersOf(sound) as ArrayBuffer[] })
    expect(bank.load(0, 0)).toEqual(posted)
  })

  test('ignores what was appended to it, and leaves the bytes alone', () => {
    const bytes = Buffer.concat([
      Buffer.alloc(3),
      PAIR[format](),
      Buffer.from('\r\n\0\0 TAG and more'),
    ]).subarray(3)
    const before = Buffer.from(bytes)
    expect(openBank(bytes).load(0, 0)).toEqual(openBank(PAIR[format]()).load(0, 0))
    expect(bytes.equals(before)).toBe(true)
  })

  test('half a download is named as such', () => {
    const bytes = PAIR[format]()
    expect(() => openBank(bytes.subarray(0, bytes.length / 2))).toThrow('cut short: it has 50 % of its bytes')
  })

  test('whatever is done to it, it loads or is refused in words', () => {
    const whole = PAIR[format]()
    const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255))
    const edit = fc.tuple(fc.noBias(fc.nat(whole.length - 1)), byte)
    let loaded = 0
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 6 }), (edits) => {
      const bytes = whole.slice()
      for (const [at, value] of edits) bytes[at] = value
      try {
        const bank = openBank(bytes)
        for (const { bank: number, program } of bank.presets)
          for (const zone of bank.load(number, program).zones)
            expect(zone.generators.every(Number.isFinite)).toBe(true)
        loaded++
      } catch (error) {
        if (!(error instanceof UserError)) throw error
      }
    })
    fc.assert(property, { seed: 23, numRuns: 600 })
    expect(loaded).toBeGreaterThan(100)
  })
})

describe('zones', () => {
  const { zones } = openBank(
    sketchBank([
      {
        presetGlobal: {
          keys: [40, 80],
          generators: [
            [G.cutoff, -100],
            [G.coarseTune, 5],
            [G.rootKey, 3],
          ],
        },
        presetZone: {
          velocities: [10, 127],
          generators: [[G.cutoff, -200]],
          modulators: [[BREATH, G.pan, 30]],
        },
        instrumentGlobal: {
          generators: [
            [G.cutoff, 9000],
            [G.attenuation, 100],
          ],
          modulators: [[BREATH, G.pan, 100]],
        },
        zones: [
          { keys: [0, 39] },
          { keys: [30, 50], velocities: [0, 64] },
          {
            generators: [[G.cutoff, 7000]],
            modulators: [
              [VELOCITY_TO_LEVEL, G.attenuation, 0],
              [BREATH, G.pan, 200],
            ],
          },
        ],
      },
    ]).sf2(),
  ).load(0, 0)

  test('a zone plays where the preset’s ranges and the instrument’s overlap', () => {
    expect(zones.map((zone) => [zone.lowKey, zone.highKey, zone.lowVelocity, zone.highVelocity])).toEqual([
      [40, 50, 10, 64],
      [40, 80, 10, 127],
    ])
  })

  test('a local generator replaces a global one, and the preset’s is added, but not to the root', () => {
    const read = (type: number) => zones.map((zone) => zone.generators[type])
    expect([G.cutoff, G.coarseTune, G.rootKey, G.attenuation].map(read)).toEqual([
      [8800, 6800],
      [5, 5],
      [69, 69],
      [40, 40],
    ])
  })

  test('so it is with modulators, and one of no amount switches a default one off', () => {
    const amounts = (source: number) =>
      zones.map((zone) => zone.modulators.filter((each) => each.source === source).map((each) => each.amount))
    expect(amounts(BREATH)).toEqual([
      [100, 30],
      [200, 30],
    ])
    expect(amounts(VELOCITY_TO_LEVEL)).toEqual([[960], []])
  })
})

test('a preset that is not there falls back on its own kind', () => {
  const bank = openBank(
    sketchBank([{ program: 3 }, { program: 5 }, { bank: 8, program: 6 }, { bank: 128, program: 1 }]).sf2(),
  )
  const found = [
    [8, 6],
    [8, 5],
    [0, 99],
    [128, 5],
  ].map(([number, program]) => bank.find(number, program).name)
  expect(found).toEqual(['Preset 8:6', 'Preset 0:5', 'Preset 0:3', 'Preset 128:1'])
})

test.each([
  ['an empty file', () => new Uint8Array(0), 'not an SF2, SF3 or DLS bank'],
  ['a WAV', () => Buffer.from('RIFF\x04\0\0\0WAVE'), 'not an SF2, SF3 or DLS bank'],
  ['no tables', () => Buffer.from('RIFF\x04\0\0\0sfbk'), 'its part "INFO" is missing'],
  ['no presets', () => sketchBank([]).sf2(), 'holds no presets'],
  [
    'a zone that points too far',
    () => patched(PAIR.sf2(), 'ibag', 4, 0xff, 0xff),
    '"ibag" does not fit its table "igen"',
  ],
  ['a sample that ends too late', () => patched(PAIR.sf2(), 'shdr', 27, 1), '"Sine 0" lies outside the file'],
  ['a sample of no rate', () => patched(PAIR.sf2(), 'shdr', 36, 0, 0), 'has a rate of 0 Hz'],
  ['a sample in ROM', () => patched(PAIR.sf2(), 'shdr', 45, 0x80), 'memory of a sound card'],
  [
    'PCM that is marked as Vorbis',
    () => patched(PAIR.sf2(), 'shdr', 44, 0x11),
    'cannot be decoded as Ogg Vorbis',
  ],
  ['endless connections', () => patched(PAIR.dls(), 'art2', 7, 0x7f), 'connections is cut short'],
  ['ADPCM', () => patched(PAIR.dls(), 'fmt ', 0, 2), 'A-law or in PCM'],
])('%s is refused with its cause', (_, bytes, cause) => {
  expect(() => openBank(bytes()).load(0, 0)).toThrow(cause)
})

test('a damaged sample spoils only the presets that play it', () => {
  expect(openBank(patched(PAIR.sf2(), 'shdr', 27, 1)).load(128, 8).zones).toHaveLength(1)
})

test('a DLS instrument needs no name', () => {
  const bytes = PAIR.dls()
  bytes.set(Buffer.from('ICMT'), placeOf(bytes, 'INAM', placeOf(bytes, 'insh')))
  expect(openBank(bytes).load(0, 0).zones).toHaveLength(2)
})

test('the limit lets in a bank of 1.5 GB', () => {
  expect(() => checkBankSize(1.5e9)).not.toThrow()
  expect(() => checkBankSize(2.2e9)).toThrow('larger than 2000 MB')
})

test('the bank that ships has every General MIDI program, and its compressed samples decode', () => {
  const bank = openBank(readFileSync(RESOURCES.generalMidi))
  expect(bank.presets.filter((preset) => preset.bank === 0)).toHaveLength(128)
  expect(bank.find(128, 0).name).toBe('Standard')
  for (const { sample, loopStart, loopEnd } of bank.load(0, 80).zones) {
    expect(loopStart).toBeLessThan(loopEnd)
    expect(loopEnd).toBeLessThanOrEqual(sample.frames.length)
    expect(sample.frames.some((frame) => frame > 1000)).toBe(true)
  }
})
