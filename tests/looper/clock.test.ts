import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Clock } from '../../src/core/time/clock'

test('a wait for a beat follows the tempo, and wakes exactly on its beat', () => {
  const clock = new Clock(0, 120)
  const woke = []
  clock.atBeat(4 / 3, () => woke.push(clock.beat, clock.now))
  clock.at(0.5, () => clock.setTempo(60))
  clock.advanceTo(5)
  expect(woke).toEqual([4 / 3, expect.closeTo(0.5 + 1 / 3, 12)])
})

test('timers run in order of time, then of making, and cancelled ones never', () => {
  const timer = fc.record({ tenths: fc.nat(20), onBeat: fc.boolean(), cancelled: fc.boolean() })
  const property = fc.property(fc.array(timer, { maxLength: 60, size: 'max' }), (plans) => {
    const clock = new Clock(0, 90)
    const ran = []
    const timers = plans.map((plan) =>
      plan.onBeat
        ? clock.atBeat(plan.tenths * 0.15, () => ran.push(plan))
        : clock.at(plan.tenths * 0.1, () => ran.push(plan)),
    )
    plans.forEach((plan, index) => plan.cancelled && timers[index].cancel())
    clock.advanceTo(3)
    expect(ran).toEqual(plans.filter((plan) => !plan.cancelled).sort((a, b) => a.tenths - b.tenths))
  })
  fc.assert(property, { seed: 1 })
})
