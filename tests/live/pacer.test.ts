import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { performanceEvents } from '../../src/core/model/events/performance-events'
import { emptySet } from '../../src/core/model/set/set'
import { round } from '../support/engine'
import { leftHeld, loopingSet, noteOns, pulse, toPort } from '../support/live-sets'
import { simulateLive } from './simulated'

/** A note every 0.1 s, and a knob that moves every 2 ms. */
function denseSet() {
  const sweep = Array.from({ length: 50 }, (_, n) => ({ time: n * 0.002 + 0.0005, bytes: [0xb0, 102, n] }))
  const messages = [...pulse(0.1), ...sweep].sort((a, b) => a.time - b.time)
  return loopingSet(messages, 0.1, toPort(''))
}

/** It has played for long enough to have narrowed its margin. */
async function playing() {
  const live = await simulateLive(denseSet(), -60)
  live.command(-60, 'transport.play')
  live.until(-59.9)
  live.command(-59.9, 'transport.stop')
  live.until(-1)
  live.pacer.catchUp()
  live.sent.length = 0
  live.command(0, 'transport.play')
  live.until(1)
  return live
}

const worstLateness = (sent) =>
  Math.max(...sent.filter(({ immediate }) => !immediate).map(({ time, due }) => time - due))

describe('an engine that runs ahead of the sender', () => {
  it('keeps every note of a loop its distance from the next, the first included', async () => {
    const times = (await playing()).timesOf('90 30 64')
    expect(times[0]).toBeLessThanOrEqual(0.01)
    expect(times.map((time) => round(time - times[0]))).toEqual(times.map((_, n) => round(n / 10)))
    expect(times).toHaveLength(10)
  })

  it('is on time through a pause of 5 ms', async () => {
    const live = await playing()
    for (let n = 1; n < 50; n++) {
      live.until(1 + n * 0.0317)
      live.stall(0.005)
    }
    expect(worstLateness(live.sent)).toBe(0)
  })

  it('is late for the first of a script’s long turns only, and then forgets them', async () => {
    const live = await playing()
    for (let n = 1; n < 10; n++) {
      live.stall(0.02)
      live.until(1 + n * 0.5)
      if (n === 1) expect(worstLateness(live.sent.splice(0))).toBeGreaterThan(0.005)
    }
    expect(worstLateness(live.sent)).toBe(0)
    live.until(20)
    expect(live.engine.clock.now - 20).toBeLessThan(0.0101)
  })

  it('is on time through an edit of 45 ms', async () => {
    const live = await playing()
    live.command(1.001, 'slot.double')
    live.stall(0.045)
    live.until(2)
    expect(worstLateness(live.sent)).toBe(0)
  })

  it('is on time for the first beat when Play takes 45 ms to start the script', async () => {
    const live = await simulateLive({ ...denseSet(), script: 'print(1)' })
    live.command(0, 'transport.play')
    live.stall(0.045)
    live.until(1)
    expect(worstLateness(live.sent)).toBe(0)
    live.command(1, 'transport.stop')
    live.until(2)
    live.sent.length = 0
    live.command(2, 'transport.play')
    live.until(2.03)
    expect(live.timesOf('90 30 64')).toHaveLength(1)
  })

  it('passes a key on at once, and a touched knob is the last word', async () => {
    const live = await playing()
    live.midi(1.0101, '90 48 64')
    live.midi(1.0201, 'B0 66 7F')
    live.until(1.06)
    expect(live.timesOf('90 48 64')).toEqual([1.0101])
    expect(live.sent.findLast(({ bytes }) => bytes[1] === 102)).toMatchObject({
      bytes: [0xb0, 102, 127],
      time: 1.0201,
    })
  })

  it.each(['transport.stop', 'panic'])(
    'falls silent at the very moment of %s, whenever that is',
    async (command) => {
      const property = fc.asyncProperty(fc.nat(1000), fc.boolean(), async (step, afterEdit) => {
        const live = await playing()
        const time = 1 + step / 10_000
        if (afterEdit) live.command(time, 'slot.double')
        live.command(time, command)
        live.until(2)
        expect(live.sent.at(-1).time).toBeLessThanOrEqual(time)
        expect(leftHeld(live.sent)).toEqual([])
        expect(live.timesOf('80 30 00').length).toBe(live.timesOf('90 30 64').length)
      })
      await fc.assert(property, { seed: 16, numRuns: 30 })
    },
  )

  it('loops a free take at the length and in the place that it was played', async () => {
    const live = await playing()
    live.command(1, { type: 'slot.update', slot: 2, settings: { destination: toPort(''), sync: 0 } })
    live.command(1, { type: 'slot.select', slot: 2 })
    live.command(1, { type: 'slot.record', slot: 2 })
    for (const [time, message] of [
      [1.2, '90 48 64'],
      [1.3, '80 48 00'],
      [1.7, '90 4A 64'],
      [1.8, '80 4A 00'],
    ])
      live.midi(time, message)
    live.command(2.2, { type: 'slot.record', slot: 2 })
    live.until(4)
    expect(live.timesOf('90 48 64').map((time) => round(time))).toEqual([1.2, 2.2, 3.2])
    expect(live.timesOf('90 4A 64').map((time) => round(time))).toEqual([1.7, 2.7, 3.7])
  })

  it('takes a tapped tempo from the taps, however far ahead it is', async () => {
    const live = await playing()
    for (let n = 0; n < 4; n++) {
      if (n === 3) live.command(1 + n * 0.6, 'slot.double')
      live.command(1 + n * 0.6, 'transport.tap')
    }
    expect(live.engine.clock.tempo).toBeCloseTo(100, 3)
  })

  it.each([0.001, 0.02])(
    'knows its own echoes after %f s, though live playing changes their order',
    async (cable) => {
      const live = await playing()
      live.cable = cable
      live.until(2)
      expect(live.engine.live.midi.loops).toEqual([{ output: 'Synth', input: 'Return' }])
      live.sent.length = 0
      for (let n = 0; n < 40; n++) live.midi(2 + n * 0.0237, `B0 67 ${n.toString(16)}`)
      live.until(4)
      expect(live.sent.filter(({ immediate }) => immediate)).toHaveLength(40)
    },
  )
})

it.each(['transport.stop', 'panic'])(
  'a performance lacks the note that %s kept from being sent',
  async (stop) => {
    const live = await playing()
    live.command(1.05, 'performance.record')
    live.sent.length = 0
    const nextNote = live.engine.clock.timeOfBeat(0) + 1.3
    live.command(nextNote - 0.003, stop)
    live.command(nextNote + 0.05, 'performance.record')
    const recorded = [...performanceEvents(live.engine.set.performances[0])].filter(({ bytes }) => bytes)
    expect([noteOns(live.sent).length, noteOns(recorded).length]).toEqual([2, 2])
  },
)

it('a key that waited for the page is recorded where it was played, and never ends before it began', async () => {
  const live = await simulateLive(emptySet())
  const key = (time, pitch, velocity, age) => live.command(time, { type: 'hand.note', pitch, velocity, age })
  live.command(0, 'slot.record')
  key(1, 60, 100, 0)
  key(1.24, 60, 0, 0.04)
  key(1.53, 62, 100, 0.03)
  key(1.54, 62, 0, 0.06)
  live.command(2, 'slot.record')
  const { times, durations } = live.engine.set.slots[0].pattern.lanes[0]
  expect([...times, ...durations].map((time) => round(time, 3))).toEqual([0, 0.5, 0.2, 0])
})
