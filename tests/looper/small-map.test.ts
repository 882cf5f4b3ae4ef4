import fc from 'fast-check'
import { expect, test } from 'vitest'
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
