import fc from 'fast-check'
import { expect, test } from 'vitest'
import { pointsOf, valueAt } from '../../src/core/model/pattern/curves'
import { anyCurves, cc, curveOf, drawn, FREE_CHANNEL, handCurves, heardOn, lane, peak } from './gesture-lanes'

const RUNS = { seed: 25, numRuns: 60 }
const TIMES = Array.from({ length: 400 }, (_, index) => (index + 0.37) / 100)
const seams = fc.constantFrom('wrap', 'turn', 'none')
const sampled = (curve) => TIMES.map((time) => valueAt(curve, time))
const meanGap = (a, b) => a.reduce((sum, value, index) => sum + Math.abs(value - b[index]), 0) / a.length
const blended = (curves, blend, seam = 'wrap', target = cc(74)) =>
  heardOn(lane(curves, { blend }, target), { seam })

/** The time and height of each top that stands more than 20 above what lies around it. */
function peaksOf(curve) {
  const peaks = []
  let [low, top] = [Infinity, null]
  for (const point of pointsOf(curve)) {
    if (top ? point.value > top.value : point.value > low + 20) top = point
    if (top && point.value < top.value - 20)
      [low, top] = [point.value, void peaks.push([top.time, top.value])]
    low = Math.min(low, point.value)
  }
  return peaks
}

test.each([
  [1, 3, 2],
  [0, 2, 1],
  [3.4, 0.2, 3.8],
])('half way from a peak at %d to one at %d is one full peak at %d', (from, to, middle) => {
  const heard = sampled(blended([peak(from), peak(to)], 0.5))
  expect(meanGap(heard, sampled(lane([peak(middle)])))).toBeLessThan(0.5)
  expect(Math.max(...heard)).toBe(120)
})

test('points that only repeat a rest put no shelf on the slope', () => {
  const bell = (beat) => (time) => 100 * Math.exp(-(((time - beat) / 0.25) ** 2))
  const read = (shape) => curveOf(TIMES.map((time) => [time, shape(time)]))
  const heard = sampled(blended([read(bell(1)), read(bell(3))], 0.5, 'wrap', FREE_CHANNEL))
  expect(meanGap(heard, TIMES.map(bell(2)))).toBeLessThan(0.3)
})

test('peaks of unequal heights meet at their tops', () => {
  expect(peaksOf(blended([peak(1, 120), peak(3, 40)], 0.25))).toEqual([[1.5, 100]])
})

test('a peak that has no partner grows in its place', () => {
  const twin = drawn(
    (time) => valueAt(lane([peak(1)]), time + 1e-6) + valueAt(lane([peak(3, 80)]), time + 1e-6),
  )
  const [first, second] = peaksOf(blended([peak(1), twin], 0.5))
  expect(first).toEqual([1, 120])
  expect(second[1]).toBe(40)
  expect(second[0]).toBeCloseTo(3, 0)
})

test('a wobble keeps its depth on the way to one that is out of step with it', () => {
  const wobble = (phase) => drawn((time) => 64 + 60 * Math.sin(2 * Math.PI * (3 * time + phase)))
  const peaks = peaksOf(blended([wobble(0), wobble(0.45)], 0.5))
  expect(peaks.length).toBeGreaterThanOrEqual(11)
  expect(Math.min(...peaks.map(([, height]) => height))).toBeGreaterThan(120)
})

test('a frequency is blended along its knob', () => {
  const level = (value) => ({ times: Float64Array.of(0), values: Float64Array.of(value) })
  const heard = blended([level(200), level(3200)], 0.5, 'wrap', { kind: 'channel', name: 'bass.cutoff' })
  expect(valueAt(heard, 1)).toBeCloseTo(800)
})

test('a pedal has nothing between its takes', () => {
  const takes = [peak(1), peak(3)]
  expect(sampled(blended(takes, 0.6, 'wrap', cc(64)))).toEqual(sampled(lane([takes[1]])))
})

test('a whole number is exactly that take, and one past the last is the last', () => {
  fc.assert(
    fc.property(
      fc.array(anyCurves, { minLength: 2, maxLength: 8 }),
      fc.nat(7),
      seams,
      (curves, blend, seam) => {
        const { times, values } = blended(curves, blend, seam)
        expect({ times, values }).toEqual(curves[Math.min(blend, curves.length - 1)])
      },
    ),
    RUNS,
  )
})

test('a blend is in order, and within the range of its two takes', () => {
  fc.assert(
    fc.property(
      anyCurves,
      anyCurves,
      fc.double({ min: 0, max: 1, noNaN: true }),
      seams,
      (a, b, blend, seam) => {
        const { times, values, initial } = blended([a, b], blend, seam)
        const both = [...a.values, ...b.values]
        expect(Math.min(initial, ...values)).toBeGreaterThanOrEqual(Math.min(...both))
        expect(Math.max(initial, ...values)).toBeLessThanOrEqual(Math.max(...both))
        expect(times.every((time, index) => time >= (times[index - 1] ?? 0) && time < 4)).toBe(true)
      },
    ),
    { ...RUNS, numRuns: 200 },
  )
})

test('a blend is continuous in its amount, also through a whole number', () => {
  const amounts = fc.oneof(
    fc.constantFrom(0, 0.9995, 1, 1.999),
    fc.double({ min: 0, max: 1.999, noNaN: true }),
  )
  fc.assert(
    fc.property(fc.tuple(anyCurves, anyCurves, anyCurves), amounts, seams, (curves, blend, seam) => {
      const [one, other] = [blend, blend + 0.001].map((each) =>
        sampled(blended(curves, each, seam, FREE_CHANNEL)),
      )
      expect(meanGap(one, other)).toBeLessThan(1)
    }),
    { ...RUNS, numRuns: 200 },
  )
})

test('a blend of two hand gestures reaches as far as they do, on average', () => {
  const reach = ({ values }) => Math.max(...values) - Math.min(...values)
  fc.assert(
    fc.property(handCurves, handCurves, (a, b) => {
      expect(reach(blended([a, b], 0.5))).toBeGreaterThan((0.85 * (reach(a) + reach(b))) / 2 - 1)
    }),
    RUNS,
  )
})

test('the curve stays the same object while its passes do not differ', () => {
  const steady = lane([peak(1), peak(3)], { blend: 0.5 })
  expect(heardOn(steady, { number: 5 })).toBe(heardOn(steady))
})
