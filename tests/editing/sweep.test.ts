import { expect, test } from 'vitest'
import { slopeTime } from '../../src/renderer/timeline/paint/sweep'

test.each([0.1, 0.5, 2, 20])(
  'every value of a knob that is swept in %f s is reached by a slope',
  (seconds) => {
    // A controller that looks at its knob 100 times a second, and sends only changes.
    const level = (tick) => Math.round(63.5 * (1 - Math.cos((Math.PI * tick) / 100 / seconds))) / 127
    const ticks = Array.from({ length: seconds * 100 }, (_, tick) => tick + 1).filter(
      (tick) => level(tick) !== level(tick - 1),
    )
    const change = (index) => (ticks[index] ? level(ticks[index]) - level(ticks[index] - 1) : 0)
    ticks.forEach((tick, index) => {
      const gap = (tick - (ticks[index - 1] ?? 0)) / 100
      expect(slopeTime('seconds', gap, [change(index - 1), change(index), change(index + 1)])).toBe(
        Math.min(gap, 0.48),
      )
    })
  },
)

test('a square, a ramp’s return and a step of a sequence are jumps', () => {
  expect(slopeTime('beats', 1 / 16, [-0.8, 0.8, -0.8])).toBe(0)
  expect(slopeTime('beats', 1 / 32, [0.03, -0.84, 0.03])).toBe(0)
  expect(slopeTime('beats', 1 / 4, [0.1, 0.1, 0.1])).toBe(0)
})
