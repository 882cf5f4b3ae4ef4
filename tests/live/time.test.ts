import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { DriverClock } from '../../src/main/live/time/driver-clock'
import { LiveClock } from '../../src/main/live/time/live-clock'
import { HEAD_START, Waker } from '../../src/main/live/time/waker'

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

describe('the engine’s time', () => {
  function computer() {
    const time = { steady: 500, wall: 1e9 }
    const clock = new LiveClock(
      () => time.steady,
      () => time.wall,
    )
    const pass = (steady: number, wall = steady) => {
      time.steady += steady
      time.wall += wall
      return clock.now()
    }
    return { clock, pass, time }
  }

  it('leaves out a sleep that the steady clock counted', () => {
    const { clock, pass, time } = computer()
    expect(pass(0.25)).toBe(0.25)
    expect(pass(40)).toBe(0.25)
    expect([clock.takeSleep(), clock.takeSleep()]).toEqual([40, 0])
    expect(pass(0.5)).toBe(0.75)
    expect(clock.fromMonotonic(time.steady - 0.125)).toBe(0.625)
  })

  it('notices a sleep that only the wall clock shows', () => {
    const { clock, pass } = computer()
    expect(pass(0.25, 40.25)).toBe(0.25)
    expect(clock.takeSleep()).toBe(40)
  })

  it('keeps time through a short stall, and when the wall clock is set back', () => {
    const { clock, pass } = computer()
    expect(pass(1, -3600)).toBe(1)
    expect(clock.takeSleep()).toBe(0)
  })
})

describe('waking', () => {
  /** A system whose sleeps end when `wakeTime` says. Reading its clock takes 5 µs. */
  function simulate(wakeTime: (wanted: number) => number, spacing: number) {
    let time = 0
    let slept = 0
    const doorbell = {
      rung: false,
      wait(seconds: number) {
        const end = wakeTime(time + seconds)
        slept += end - time
        time = end
      },
    }
    const waker = new Waker(() => (time += 5e-6), doorbell, 0.016)
    const lateness = Array.from({ length: 500 }, (_, n) => {
      const due = (n + 1) * spacing
      expect(waker.approach(due)).toBe(true)
      expect(time).toBeGreaterThanOrEqual(due - HEAD_START)
      waker.spinUntil(due)
      return time - due
    })
    return { worst: Math.max(...lateness.slice(100)), awake: 1 - slept / time, margin: waker.margin }
  }

  it('is on time with little spinning where sleeps are exact', () => {
    const { worst, awake } = simulate((wanted) => wanted + 0.0001, 0.0208)
    expect(worst).toBeLessThan(0.00002)
    expect(awake).toBeLessThan(0.01)
  })

  it('widens its margin where sleeps end on a tick of 15.6 ms', () => {
    const { worst, margin } = simulate((wanted) => Math.ceil(wanted / 0.0156) * 0.0156, 0.0517)
    expect(margin).toBeGreaterThan(0.013)
    expect(worst).toBeLessThan(0.002)
  })

  it('does not chase the occasional long delay of a busy machine', () => {
    let sleeps = 0
    expect(simulate((wanted) => wanted + (sleeps++ % 10 ? 0.0001 : 0.004), 0.0208).margin).toBeLessThan(
      0.0002,
    )
  })

  it('gives way to input', () => {
    expect(new Waker(() => 0, { rung: true, wait: () => {} }).approach(1)).toBe(false)
  })
})
