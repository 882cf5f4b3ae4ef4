import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { SCHEDULING_DELAY } from '../../src/core/sound/live/live-renderer'
import { midi, RATE, SimulatedDevice } from './simulated-device'

const spread = (values: number[]) => Math.max(...values) - Math.min(...values)
const gaps = (values: number[]) => values.slice(1).map((value, index) => value - values[index]!)

/** Mostly half a millisecond, now and then several. */
function jittery() {
  const draws = fc.sample(fc.noBias(fc.integer({ min: 0, max: 1000 })), { seed: 7, numRuns: 997 })
  let index = 0
  return () => 0.0003 + 0.006 * (draws[index++ % draws.length]! / 1000) ** 6
}

function settled(bufferFrames = 512, ppm = 0) {
  const device = new SimulatedDevice(bufferFrames, ppm)
  device.transit = jittery()
  device.playLoop(3)
  return { device, usualDelay: device.playLoop(1)[0]!.delay }
}

function expectUsualTiming(device: SimulatedDevice, usualDelay: number) {
  const notes = device.playLoop(2)
  expect(notes).toHaveLength(16)
  for (const { delay } of notes) expect(Math.abs(delay - usualDelay)).toBeLessThan(0.002)
  device.run(0.2)
  expect(device.heldNotes()).toEqual([])
}

describe('placing events on the audio clock', () => {
  it.each([
    [128, 250],
    [512, 250],
    [512, -250],
    [4096, 250],
  ])('with a buffer of %i and a clock %i ppm fast, stays within 2 ms for ten minutes', (frames, ppm) => {
    const device = new SimulatedDevice(frames, ppm)
    device.transit = jittery()
    device.run(0.5)
    const notes = device.playLoop(600)
    expect(notes).toHaveLength(4800)
    expect(spread(notes.map((note) => note.delay))).toBeLessThan(0.002)
    expect(Math.abs(notes.at(-1)!.delay - frames / RATE - SCHEDULING_DELAY)).toBeLessThan(0.002)
    expect(device.player.dropouts).toBe(0)
  })

  it('keeps the spacing of notes to a few samples, however their packets are held up', () => {
    const { device } = settled()
    for (const gap of gaps(device.playLoop(20).map((note) => note.frame)))
      expect(Math.abs(gap - RATE / 8)).toBeLessThanOrEqual(3)
  })

  it.each([3600, -3600, 0.03, -0.03])('is not upset when the wall clock is set by %d s', (step) => {
    const { device, usualDelay } = settled()
    device.wallOffset += step
    expect(device.playLoop(1)).toHaveLength(8)
    expectUsualTiming(device, usualDelay)
  })

  it('takes no notice of a late callback that the device makes up for', () => {
    const { device } = settled()
    const notes = device.playLoop(1)
    device.stall(0.04, { catchesUp: true })
    notes.push(...device.playLoop(3))
    expect(device.player.dropouts).toBe(0)
    for (const gap of gaps(notes.map((note) => note.frame)))
      expect(Math.abs(gap - RATE / 8)).toBeLessThanOrEqual(3)
  })

  it('counts a dropout, and adds no lasting delay', () => {
    const { device, usualDelay } = settled()
    device.stall(0.04)
    device.playLoop(1)
    expect(device.player.dropouts).toBe(1)
    expectUsualTiming(device, usualDelay)
  })
})

describe('jumps leave no burst, no lasting delay and no stuck note', () => {
  function expectNoBurst(notes: { frame: number }[]) {
    expect(gaps(notes.map((note) => note.frame)).filter((gap) => gap < RATE / 20).length).toBeLessThanOrEqual(
      1,
    )
  }

  it('when the device is suspended for 40 s while the loops go on', () => {
    const { device, usualDelay } = settled()
    device.send('input', midi(0x90, 127, 100))
    device.run(0.05)
    device.suspended = true
    device.send('input', midi(0x80, 127, 0), { type: 'value', channel: 'bass.cutoff', value: 99 })
    expect(device.playLoop(40)).toEqual([])
    device.suspended = false
    expectNoBurst(device.playLoop(1))
    expect(device.heard.some(({ event }) => event.type === 'value')).toBe(true)
    expectUsualTiming(device, usualDelay)
  })

  it.each([40, -40, -1234])('when the engine’s clock jumps by %i s', (jump) => {
    const { device, usualDelay } = settled()
    device.send('slot 2', midi(0x90, 127, 100))
    device.run(0.05)
    device.send('slot 2', midi(0x80, 127, 0))
    device.engineOffset += jump
    expectNoBurst(device.playLoop(1))
    expectUsualTiming(device, usualDelay)
  })

  it('when the engine’s clock stands still for 40 s', () => {
    const { device, usualDelay } = settled()
    const transit = device.transit
    // To the worklet this is the same as every packet being 40 s old from now on.
    device.transit = () => 40 + transit()
    device.playLoop(41)
    const notes = device.playLoop(2)
    expect(notes).toHaveLength(16)
    for (const { delay } of notes) expect(Math.abs(delay - 40 - usualDelay)).toBeLessThan(0.003)
  })

  it('when three seconds of packets are held up and arrive together', () => {
    const { device, usualDelay } = settled()
    const transit = device.transit
    const freed = device.now + 3
    device.transit = () => Math.max(freed - device.now, 0) + transit()
    expectNoBurst(device.playLoop(4))
    expectUsualTiming(device, usualDelay)
  })
})

describe('live playing', () => {
  it('skips the delay, ahead of the loops’ waiting events', () => {
    const device = new SimulatedDevice(128)
    device.run(1)
    const sent = device.now
    device.send('slot 1', midi(0x90, 40, 100))
    device.send('input', midi(0x90, 60, 100))
    device.run(0.1)
    expect(device.heard.map(({ event }) => event.from)).toEqual(['input', 'slot 1'])
    expect(device.heard[0]!.at - sent).toBeLessThan(0.0005 + 128 / RATE)
  })

  it('never overtakes an earlier event of the same note or control, nor a panic', () => {
    const body = fc.oneof(
      fc.tuple(fc.constantFrom(0x80, 0x90, 0xb0), fc.constantFrom(60, 64)).map(([a, b]) => midi(a, b, 100)),
      fc.integer().map((value) => ({ type: 'value' as const, channel: 'bass.cutoff', value })),
      fc.constant({ type: 'silence' as const }),
    )
    const step = fc.tuple(fc.constantFrom('input' as const, 'slot 1' as const), body, fc.nat(6))
    const subject = (event: ReturnType<typeof midi>) =>
      event.type === 'midi' ? `${event.bytes[0] === 0xb0 ? 'cc' : 'key'} ${event.bytes[1]}` : event.type
    fc.assert(
      fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
        const device = new SimulatedDevice(256)
        device.run(0.2)
        for (const [index, [from, event, wait]] of steps.entries()) {
          device.send(from, { ...event, index } as never)
          device.run(wait / 1000)
        }
        device.run(0.1)
        expect(device.heard).toHaveLength(steps.length)
        for (const name of ['key 60', 'key 64', 'cc 64', 'value']) {
          const order = device.heard
            .filter(({ event }) => [name, 'silence'].includes(subject(event)))
            .map(({ event }) => (event as unknown as { index: number }).index)
          expect(order).toEqual(order.toSorted((a, b) => a - b))
        }
      }),
      { seed: 6, numRuns: 300 },
    )
  })
})
