import fc from 'fast-check'
import { existsSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { writeSet } from '../../src/core/formats/native/set-file'
import { deviceSchema } from '../../src/core/model/hardware/device'
import { namedControl } from '../../src/core/model/hardware/named-control'
import { withOutput } from '../../src/core/model/set/midi-settings'
import { emptySet } from '../../src/core/model/set/set'
import { UserError } from '../../src/core/util/user-error'
import { openSet, textOf } from '../formats/support'
import { DEVICE, LIST, read } from './list'

test.each<[string, string | Uint8Array]>([
  ['a byte-order mark and CRLF', Buffer.from(`\ufeff${LIST.replaceAll('\n', '\r\n')}`)],
  ['tabs', LIST.replaceAll(',', '\t').replace('Dark\t', 'Dark,')],
  [
    'a title, blank rows and loud headings',
    `My synth\n\n${LIST.replace('parameter_name', ' Parameter Name')}\n,,,\n`,
  ],
  ['a spreadsheet’s numbers', LIST.replace('16383', '"16,383"').replace(',19,', ',19.0,')],
])('a list with %s reads the same', (_, text) => {
  expect(read(text)).toEqual({ device: DEVICE, notes: [] })
})

test('a list in UTF-16 is refused, with the cure', () => {
  expect(() => read(Buffer.from(LIST, 'utf16le'))).toThrow('Save it as UTF-8')
})

test('a bad line is left out by its number, and a file that is no list is refused', () => {
  const { device, notes } = read(LIST.replace(',40,', ',400,'))
  expect(device.controls).toHaveLength(DEVICE.controls.length - 1)
  expect(notes).toEqual([expect.stringMatching(/Line 4: cc_msb is “400”/)])
  expect(() => read('a,b\n1,2')).toThrow(/no heading says parameter_name/)
  expect(() => read(LIST.split('\n')[0]!)).toThrow(/lists no control/)
  expect(() => read(`${LIST}"open`)).toThrow(/cannot be read as CSV/)
})

test('a damaged list is refused, or gives a device that a set can hold', () => {
  const damage = fc.tuple(
    fc.nat(LIST.length),
    fc.nat(6),
    fc.constantFrom('', ',', '"', '\n', '9', '99999', '-', ';', ':'),
  )
  fc.assert(
    fc.property(fc.array(damage, { maxLength: 6 }), (edits) => {
      const text = edits.reduce((old, [at, cut, put]) => old.slice(0, at) + put + old.slice(at + cut), LIST)
      try {
        deviceSchema.parse(read(text).device)
      } catch (error) {
        expect(error).toBeInstanceOf(UserError)
      }
    }),
    { seed: 1, numRuns: 300 },
  )
})

test('names and the round trip are saved in the set', () => {
  const set = emptySet()
  const roundTrip = { recordedMs: 30, monitoredMs: 40, directMs: 12 }
  const midi = { ...set.midi, outputs: withOutput(set.midi, 'Synth', { device: DEVICE, roundTrip }) }
  expect(openSet(textOf(writeSet({ ...set, midi }))).midi).toEqual(midi)
  expect(withOutput(midi, 'Synth', { device: undefined, roundTrip: undefined })).toEqual([])
})

const PUBLIC = '../shared/files/devices'

// The counts are of the rows with a CC and of those with an NRPN, by Python's csv module.
test.skipIf(!existsSync(PUBLIC)).each([
  ['KORG volca keys', 16, 44, 'VCF cutoff'],
  ['KORG minilogue xd', 66, 16, 'Amp EG attack'],
  ['Elektron Digitakt', 56 + 54, 118, 'LFO depth'],
  ['Moog Subsequent 37', 89 + 98, 41, 'Oscillator 1 wave'],
  ['Sequential Prophet Rev2', 63, 8, 'Sub oscillator'],
])('MIDI Guide’s list for the %s is read whole', (name, count, number, control) => {
  const { device, notes } = read(readFileSync(`${PUBLIC}/${name}.csv`))
  expect(notes).toEqual([])
  expect(deviceSchema.parse(device).name).toBe(name)
  expect(device.controls).toHaveLength(count)
  expect(namedControl(device, { kind: 'cc', midiChannel: 2, number }).name).toBe(control)
})
