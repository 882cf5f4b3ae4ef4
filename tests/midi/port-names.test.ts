import { expect, test } from 'vitest'
import { PortNamer } from '../../src/core/midi/port-names'

test.each([
  ['Box 128:0', 'Box 132:0', 'Box'],
  ['2- Box', '3- Box', 'Box'],
  ['MIDIIN2 (2- Box)', 'MIDIIN2 (Box)', 'MIDIIN2 (Box)'],
  ['Box:Box MIDI 1 24:0', 'Box:Box MIDI 1 28:0', 'Box MIDI 1'],
  ['Rack:Port 2 24:1', 'Rack:Port 2 20:1', 'Rack:Port 2'],
])('%s keeps its name when it returns as %s', (before, after, name) => {
  const namer = new PortNamer()
  expect([namer.assign([before]), namer.assign([]), namer.assign([after])]).toEqual([[name], [], [name]])
})

test('identical devices stay apart while either is replugged', () => {
  const namer = new PortNamer()
  expect(namer.assign(['Box 128:0', 'Box 129:0'])).toEqual(['Box', 'Box #2'])
  expect(namer.assign(['Box 129:0'])).toEqual(['Box #2'])
  expect(namer.assign(['Box 129:0', 'Box 132:0'])).toEqual(['Box #2', 'Box'])
  expect(namer.assign(['Box 128:0', 'Box 132:0'])).toEqual(['Box #2', 'Box'])
})

test('devices with the very same name are told apart by their order', () => {
  expect(new PortNamer().assign(['Box', 'Box', 'Box'])).toEqual(['Box', 'Box #2', 'Box #3'])
})
