import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sameData } from '../../src/core/util/objects'

test('data is the same exactly when its JSON is, whatever the order of its keys', () => {
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(null, 0, 1, ''),
      fc.array(tie('data'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('a', '0'), fc.oneof(fc.constant(undefined), tie('data'))),
    ),
  }))
  const property = fc.property(data, data, (a, b) => {
    expect(sameData(a, b)).toBe(JSON.stringify(a) === JSON.stringify(b))
    expect(sameData(a, structuredClone(a))).toBe(true)
  })
  fc.assert(property, { seed: 12, numRuns: 2000 })
  expect(sameData({ a: 1, b: 2 }, { b: 2, a: 1 })).toBe(true)
})
