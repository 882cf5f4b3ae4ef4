import { describe, expect, it } from 'vitest'
import { LiveClock } from '../../src/main/live/live-clock'

describe('the engine’s time', () => {
  function computer() {
    const time = { steady: 500, wall: 1e9, processor: 0 }
    const clock = new LiveClock({
      monotonic: () => time.steady,
      wall: () => time.wall,
      processor: () => time.processor,
    })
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

  it.each([1, 0.25])('never takes 13 s of work, on %f of a core, for a sleep', (share) => {
    const { clock, pass, time } = computer()
    time.processor += 13 * share
    expect(pass(13)).toBe(0)
    expect(clock.takeSleep()).toBe(0)
  })

  it('knows a sleep that began in the middle of some work', () => {
    const { clock, pass, time } = computer()
    time.processor += 0.3
    pass(40)
    expect(clock.takeSleep()).toBe(40)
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
