import fc from 'fast-check'
import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parseScala } from '../../src/core/formats/scala'
import {
  equalDivision,
  frequencyOfDegree,
  frequencyOfKey,
  frequencyOfPitch,
} from '../../src/core/model/sound/tuning'
import { MODE_NAMES, namedTuning, TEMPERAMENT_NAMES, tuningSchema } from '../../src/core/model/sound/tuning'
import { UserError } from '../../src/core/util/user-error'

const cents = (ratios: number[]) => ratios.map((ratio) => Number((1200 * Math.log2(ratio)).toFixed(3)))

test('degrees run on through the octaves, in both directions', () => {
  const major = namedTuning('Ionian')!
  const pitches = { '-8': 47, '-1': 59, 0: 60, 0.5: 61, 2: 64, 7: 72, 15: 86 }
  for (const [degree, pitch] of Object.entries(pitches))
    expect(frequencyOfDegree(major, Number(degree))).toBeCloseTo(frequencyOfPitch(pitch), 9)
  expect(frequencyOfKey(namedTuning('minor', 57)!, 59)).toBeCloseTo(frequencyOfPitch(60), 9)
})

test('every named tuning rises to its octave', () => {
  for (const name of [...MODE_NAMES, ...TEMPERAMENT_NAMES, '31-EDO']) {
    const { ratios } = tuningSchema.parse(namedTuning(name))
    expect(ratios).toEqual([...new Set(ratios)].sort((a, b) => a - b))
    expect(ratios.at(-1)).toBe(2)
  }
  expect(namedTuning('meantone')!.ratios[3]).toBeCloseTo(5 / 4, 12)
  expect(namedTuning('pythagorean')!.ratios[6]).toBeCloseTo(3 / 2, 12)
  expect(namedTuning('constructor')).toBeUndefined()
})

test('an equal division can divide any interval, into a whole number of steps', () => {
  expect(frequencyOfDegree(equalDivision(13, 3), -13)).toBeCloseTo(frequencyOfPitch(60) / 3, 9)
  expect(() => equalDivision(0)).toThrow(/whole number of steps/)
})

describe('Scala files', () => {
  const scale = '! three.scl\n!\nThree notes\n 3\n!\n 203.91 a tone\n 3 / 2\n 2\nAnything may follow.\n'

  test('hold cents, ratios and whole numbers, with remarks', () => {
    expect(parseScala(scale)).toMatchObject({ name: 'Three notes', rootPitch: 60 })
    expect(cents(parseScala(scale).ratios)).toEqual([203.91, 701.955, 1200])
    expect(cents(parseScala('Down\n2\n-50.\n1200.0cents').ratios)).toEqual([-50, 1200])
  })

  test('read the same with any line ends, blank lines or a byte-order mark', () => {
    for (const end of ['\r\n', '\r', '\r\r\n', '\n\n', ' \t\n'])
      expect(parseScala(`\uFEFF${scale.replaceAll('\n', end)}`)).toEqual(parseScala(scale))
  })

  test('may have no description, or a number as one', () => {
    expect(parseScala('!\n\n2\n3/2\n2/1')).toMatchObject({ name: '2-note scale', ratios: [1.5, 2] })
    expect(parseScala('\n1\n3')).toMatchObject({ ratios: [3] })
    expect(parseScala('1976\n2\n3/2\n2/1')).toMatchObject({ name: '1976', ratios: [1.5, 2] })
  })

  test.each([
    ['! Only a comment', /empty/],
    ['Name', /number of notes is missing/],
    ['Name\nmany\n2/1', /Line 2.*number of notes/],
    ['Name\n0', /from 1 to 4096/],
    ['Name\n3\n100.0\n2/1', /announces 3 notes but lists 2/],
    ['Name\n1\n701,955', /Line 3.*decimal comma/],
    ...['3/0', '-3/2', '0', '3/', '3/2/1', '3/2.5', '7\\12', '1e3', '1.2.3', 'x'].map(
      (pitch) => [`Name\n1\n${pitch}`, /Line 3.*not a pitch/] as const,
    ),
  ])('%j is refused with its cause', (text, cause) => {
    expect(() => parseScala(text)).toThrow(cause)
  })

  test('give a valid tuning or a refusal, however they are damaged', () => {
    const junk = fc.string({ unit: fc.constantFrom(...'0123456789./-!\n e,'), maxLength: 12 })
    const property = fc.property(fc.nat(scale.length), fc.nat(5), junk, (place, cut, inserted) => {
      try {
        tuningSchema.parse(parseScala(scale.slice(0, place) + inserted + scale.slice(place + cut)))
      } catch (error) {
        expect(error).toBeInstanceOf(UserError)
      }
    })
    fc.assert(property, { seed: 5, numRuns: 1000 })
  })

  test.skipIf(!existsSync('../shared/files/scala')).each([
    ['surge_12-intune-nodesc', 12, 100, 1200],
    ['surge_12-shuffled', 12, 200, 1200],
    ['surge_31edo_dos_lineends', 31, 38.71, 1200],
    ['surge_ED3-17', 17, 111.88, 1901.955],
    ['surge_carlos-alpha', 1, 78, 78],
    ['surge_marvel12', 12, 115.736, 1200],
  ])('%s has %i notes', (name, count, first, period) => {
    const steps = cents(parseScala(readFileSync(`../shared/files/scala/${name}.scl`, 'utf8')).ratios)
    expect([steps.length, steps[0], steps.at(-1)]).toEqual([count, first, period])
  })
})
