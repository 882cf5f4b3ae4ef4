import { expect, test } from 'vitest'
import {
  formatNamed,
  namedControl,
  parseNamed,
  searchControls,
  splitValue,
} from '../../src/core/model/hardware/named-control'
import { MessageNamer } from '../../src/renderer/hardware/message-namer'
import { messagesOf } from '../support/engine'
import { DEVICE } from './list'

const named = (kind: 'cc' | 'nrpn' | 'nrpnFine', number: number, device = DEVICE) =>
  namedControl(device, { kind, midiChannel: 2, number })!
const sent = (control: ReturnType<typeof named>, value: number) =>
  splitValue(control, value).map(([target, byte]) => [Object.values(target).join(' '), byte])

test('either byte of a 14-bit CC or an NRPN finds the whole control', () => {
  expect(DEVICE.name).toBe('Acme Mono 1')
  for (const control of [named('cc', 19), named('cc', 51), named('nrpn', 499), named('nrpnFine', 499)])
    expect(control).toMatchObject({ name: 'VCF cutoff', range: { min: 0, max: 16383 } })
  expect(sent(named('cc', 118), 8200)).toEqual([
    ['cc 2 109', 64],
    ['cc 2 118', 8],
  ])
  expect(named('cc', 20)).toBeUndefined()
})

test('a short NRPN goes in the byte that the device takes', () => {
  expect(sent(named('nrpn', 479), 2)).toEqual([
    ['nrpn 2 479', 0],
    ['nrpnFine 2 479', 2],
  ])
  expect(sent(named('nrpn', 479, { ...DEVICE, shortNrpns: 'coarse' }), 2)).toEqual([['nrpn 2 479', 2]])
})

test.each([
  [40, 64, 'Square'],
  [42, 64, '0'],
  [42, 60, '−4'],
  [42, 127, '+63'],
  [21, 100, '100'],
])('CC %i at %i reads %s, and that can be typed', (number, value, text) => {
  expect(formatNamed(named('cc', number), value)).toBe(text)
  expect(parseNamed(named('cc', number), text)).toBe(value)
})

test('the list is searched by name, section and number', () => {
  const names = (query: string) => searchControls(DEVICE, query).map(({ name }) => name)
  expect(names('gen wav')).toEqual(['Wave'])
  expect(names('nrpn 479')).toEqual(['Octave'])
})

test('the monitor names the messages of a value as they add up', () => {
  const namer = new MessageNamer()
  const names = messagesOf('B0 63 03, B0 62 5F, B0 06 00, B0 26 02, B0 13 40, B0 33 01, B0 14 01').map(
    (bytes) => namer.name(DEVICE, bytes),
  )
  expect(names.slice(3)).toEqual(["Octave: 4'", 'VCF cutoff: 8192', 'VCF cutoff: 8193', undefined])
})
