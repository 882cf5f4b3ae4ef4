import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decodePayload, encodePayload } from '../../src/main/store/journal-payload'

test('whatever a set can hold comes back exactly', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('~', '~~', '~NaN', '~undefined', '~column 1', '\ud800', '__proto__', '7'),
  )
  const leaves = [
    text,
    fc.double(),
    fc.constantFrom(-0, NaN, -Infinity, null, undefined, true),
    fc.float64Array(),
  ]
  fc.assert(
    fc.property(fc.anything({ key: text, values: leaves, maxDepth: 3 }), (value) => {
      expect(decodePayload(encodePayload(value))).toStrictEqual(value)
    }),
    { seed: 1, numRuns: 500 },
  )
})

test('the bytes are as documented, and a column’s spare room is left out', () => {
  const json = '{"name":"~~x","end":"~Infinity","times":"~column 1"}'
  const times = Float64Array.of(9, 1, 9).subarray(1, 2)
  expect([...encodePayload({ name: '~x', end: Infinity, times })]).toEqual([
    ...[json.length, 0, 0, 0],
    ...Buffer.from(json),
    ...[0, 0, 0, 0, 0, 0, 0xf0, 0x3f],
  ])
})

test.each([new Map(), new Uint8Array(1), 1n])('refuses %s, which would come back changed', (value) => {
  expect(() => encodePayload({ value })).toThrow(/cannot hold/)
})
