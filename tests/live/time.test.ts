import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { DriverClock } from '../../src/main/live/time/driver-clock'
import { LiveClock } from '../../src/main/live/time/live-clock'
import { Sleeper } from '../../src/main/live/sender/sleeper'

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

describe('the sender’s sleep', () => {
  /** A system whose sleeps end when `wakeTime` says. Reading its clock takes 5 µs. Every wait counts, from the first. */
  function simulate(wakeTime: (now: number, seconds: number) => number, tick: number, spacing: number) {
    let time = 0
    let slept = 0
    function wait(seconds: number) {
      const end = wakeTime(time, seconds)
      slept += end - time
      time = end
    }
    const now = () => (time += 5e-6)
    const sleeper = new Sleeper(now, { wait, rest: wait }, tick)
    const errors = Array.from({ length: 2000 }, (_, n) => {
      const due = (n + 1) * spacing
      while (now() + sleeper.early < due) sleeper.sleepUntil(due)
      return Math.abs(time - due)
    })
    return { worst: Math.max(...errors), awake: 1 - slept / time }
  }

  /** Windows drops the fraction of a millisecond, and wakes on the first tick after the rest. */
  const windows = (tick: number) => (now: number, seconds: number) => {
    const whole = Math.floor(seconds * 1000 + 1e-9) / 1000
    return whole === 0 ? now : Math.ceil((now + whole) / tick) * tick
  }

  it.each([
    ['sleeps are exact', (now, seconds) => now + seconds + 0.00005, 0, 0.00006],
    ['every sleep ends 1 ms late', (now, seconds) => now + seconds + 0.001, 0, 0.001],
    ['Windows has 1 ms timers', windows(0.001), 0.001, 0.0015],
    ['Windows has 15.6 ms timers', windows(0.015625), 0.015625, 0.009],
  ])('keeps near the time and never spins where %s', (_, wakeTime, tick, most) => {
    for (const spacing of [0.00153, 0.0208, 0.0517]) {
      const { worst, awake } = simulate(wakeTime, tick, spacing)
      expect(worst).toBeLessThan(most)
      expect(awake).toBeLessThan(0.02)
    }
  })

  it('rests long before RealtimeKit’s 200 ms are up, even if every wait ends at once', () => {
    let time = 0
    const rests = [0]
    const sleeper = new Sleeper(() => (time += 5e-6), { wait: () => {}, rest: () => rests.push(time) }, 0)
    while (time < 1) {
      sleeper.sleepUntil(time + 0.001)
    }
    expect(Math.max(...[...rests, time].slice(1).map((end, n) => end - rests[n]))).toBeLessThan(0.025)
  })
})
