import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { DriverClock } from '../../src/main/live/listener/driver-clock'

describe('stamping input', () => {
  it('keeps the spacing that the driver saw when delivery stalls', () => {
    const driver = new DriverClock()
    const stamps = [driver.stamp(0, 10), ...[1, 2, 3].map(() => driver.stamp(0.01, 10.2))]
    stamps.forEach((stamp, index) => expect(stamp).toBeCloseTo(10 + index * 0.01, 4))
  })

  it.each([-250e-6, 250e-6])('follows a driver whose clock is off by %f for an hour', (drift) => {
    const driver = new DriverClock()
    let worst = 0
    for (let n = 0; n < 36_000; n++) {
      const stamp = driver.stamp(n === 0 ? 0 : 0.1 * (1 + drift), n * 0.1 + (n % 5) * 0.004)
      worst = Math.max(worst, Math.abs(stamp - n * 0.1))
    }
    expect(worst).toBeLessThan(0.0005)
  })

  it('never stamps in the future, backwards or a second late, whatever the driver says', () => {
    const steps = fc.array(
      fc.tuple(fc.double({ min: -1e7, max: 1e7 }), fc.double({ min: 0, max: 5, noNaN: true })),
    )
    const property = fc.property(steps, (messages) => {
      const driver = new DriverClock()
      let arrival = 0
      let last = -Infinity
      for (const [deltaTime, gap] of messages) {
        const stamp = driver.stamp(deltaTime, (arrival += gap))
        expect(stamp).toBeLessThanOrEqual(arrival)
        expect(stamp).toBeGreaterThanOrEqual(Math.max(last, arrival - 1))
        last = stamp
      }
    })
    fc.assert(property, { seed: 5 })
  })
})
