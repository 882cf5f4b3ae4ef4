import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CurveDraft } from '../../src/core/model/pattern/curve-draft'
import { emptyControlLane, splicePoints, valueAt } from '../../src/core/model/pattern/curves'

const splices = fc.array(fc.tuple(fc.nat(20), fc.nat(5), fc.array(fc.nat(127), { maxLength: 6 }), fc.nat(25)))

test('a draft gives what splicing the whole lane each time does, in any order of time', () => {
  const property = fc.property(fc.constantFrom(null, 64), splices, (initial, changes) => {
    let lane = emptyControlLane({ kind: 'bend', midiChannel: 1 }, initial)
    const draft = new CurveDraft(lane)
    for (const [start, length, values, probe] of changes) {
      const span = { start, end: start + length }
      const points = values.map((value, index) => ({ time: Math.min(span.end, start + index), value }))
      lane = splicePoints(lane, span, points)
      draft.splice(span, points)
      expect(draft.valueAt(probe)).toBe(valueAt(lane, probe))
      expect(draft.valueUntil(probe)).toBe(valueAt(lane, probe - 0.5))
    }
    expect(draft.finish()).toEqual(lane)
  })
  fc.assert(property, { seed: 1, numRuns: 200 })
})
