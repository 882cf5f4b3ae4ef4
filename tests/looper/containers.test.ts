import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sameData } from '../../src/core/util/objects'
import { SmallMap } from '../../src/core/util/small-map'

test('a small map holds what a Map would, in the order last set', () => {
  const step = fc.tuple(
    fc.constantFrom('set', 'set', 'set', 'delete', 'delete', 'clear'),
    fc.nat(7),
    fc.nat(),
  )
  const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const [small, model] = [new SmallMap(), new Map()]
    for (const [action, key, value] of steps) {
      model.delete(key)
      for (const map of [small, model]) map[action](key, value)
      expect(small.keys().map((key, index) => [key, small.at(index)])).toEqual([...model])
      expect([small.size, small.get(key), small.values()]).toEqual([
        model.size,
        model.get(key),
        [...model.values()],
      ])
    }
  })
  fc.assert(property, { seed: 12, numRuns: 50 })
})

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
