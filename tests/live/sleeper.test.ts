import { describe, expect, it } from 'vitest'
import { Sleeper } from '../../src/main/live/sender/sleeper'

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
    const sleeper = new Sleeper(now, { wait }, tick)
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
})
