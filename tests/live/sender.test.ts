import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { KIND } from '../../src/main/live/sender/queue'
import { bytesOf, hex } from '../support/engine'
import { leftHeld } from '../support/live-sets'
import { simulateSender } from './simulated'

function sender() {
  const simulated = simulateSender()
  const write = (kind) => (time, text) => simulated.queue.write(kind, time, bytesOf(text))
  return {
    ...simulated,
    timed: write(KIND.timed),
    immediate: write(KIND.immediate),
    cut: () => simulated.queue.write(KIND.cancel, 0, []),
    /** What goes out by this time, since the last call. */
    until(time) {
      simulated.run(time)
      return simulated.sent.splice(0).map(({ bytes }) => hex(bytes))
    },
  }
}

describe('the sender', () => {
  it('holds each message until its time, and lets live playing go ahead', () => {
    const { timed, immediate, until } = sender()
    timed(1, '90 3C 64')
    timed(2, 'F8')
    immediate(0, '90 40 64')
    expect([until(0.999), until(1), until(2)]).toEqual([['90 40 64'], ['90 3C 64'], ['F8']])
  })

  it('is woken only when it would otherwise be late', () => {
    const { timed, immediate, until } = sender()
    until(0)
    expect([timed(1, 'F8'), timed(2, 'F8'), immediate(0, 'B0 01 00')]).toEqual([true, false, true])
  })

  it.each([
    ['the same control', ['B0 4A 10'], 'B0 4A 70'],
    ['a 14-bit pair', ['B0 01 10', 'B0 21 05'], 'B0 01 70'],
    ['a numbered parameter', ['B0 63 01', 'B0 62 02', 'B0 06 03'], 'B0 63 05'],
    ['bank and program', ['B0 00 01', 'B0 20 02', 'C0 05'], 'C0 09'],
    ['the release of the same key', ['80 3C 00'], '90 3C 64'],
    ['the transport', ['F2 10 00', 'FB'], 'FC'],
  ])('does not let a live message overtake %s', (_, waiting, live) => {
    const { timed, immediate, until } = sender()
    for (const message of waiting) timed(1, message)
    timed(1, 'B1 4A 10')
    immediate(0, live)
    expect([until(0), until(1)]).toEqual([[...waiting, live], ['B1 4A 10']])
  })

  it('on Stop, begins none of the notes that were waiting, and ends at once those that sound', () => {
    const { timed, immediate, cut, until } = sender()
    timed(0, '90 30 64')
    for (const message of ['80 30 00', '90 30 64', '90 3C 64', 'F8', 'B0 4A 10']) timed(1, message)
    cut()
    for (const message of ['80 30 00', '80 3C 00', 'FC']) immediate(0, message)
    expect([until(0), until(2)]).toEqual([['90 30 64', '80 30 00', 'B0 4A 10', 'FC'], []])
  })

  it('after a hang, leaves out the notes whose moment has gone', () => {
    const { timed, until } = sender()
    for (const message of ['90 30 64', 'B0 4A 10', '80 30 00']) timed(1, message)
    timed(5, '90 32 64')
    expect(until(5)).toEqual(['B0 4A 10', '90 32 64'])
  })

  it('carries SysEx whole, across the end of the ring', () => {
    const { queue, run, sent } = sender()
    for (let n = 0; n < 5000; n++) {
      const message = [0xf0, ...Array.from({ length: n % 511 }, (_, index) => (n + index) % 128), 0xf7]
      queue.write(KIND.timed, n, message)
      run(n)
      expect(sent.pop().bytes.join()).toBe(message.join())
    }
  })

  it('releases everything if the ring was ever full, since a release may have been lost', () => {
    const { timed, run, sent } = sender()
    timed(0, '90 30 64')
    for (let n = 0; n < 70_000; n++) timed(0, 'F8')
    timed(0, '80 30 00')
    run(0)
    expect(sent.length).toBeLessThan(70_000)
    expect(leftHeld(sent)).toEqual([])
  })

  it('leaves no key down and no control different from what the order written would', () => {
    const message = fc.tuple(
      fc.constantFrom(0x80, 0x90, 0xb0),
      fc.constantFrom(1, 33, 64),
      fc.constantFrom(0, 9, 127),
    )
    const step = fc.record({
      kind: fc.constantFrom(0, 0, 0, 1, 1, 2),
      message,
      gap: fc.nat(4),
      runs: fc.boolean(),
    })
    const controls = (messages) =>
      new Map(messages.filter(({ bytes }) => bytes[0] === 0xb0).map(({ bytes }) => bytes.slice(1)))
    const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const { queue, run, sent } = sender()
      const written = []
      let now = 0
      for (const { kind, message, gap, runs } of steps) {
        now += gap / 1000
        queue.write(kind, now + 0.01, kind === KIND.cancel ? [] : message)
        if (kind !== KIND.cancel) written.push({ bytes: message })
        if (runs) run(now)
      }
      run(now + 0.02)
      expect(leftHeld(written)).toEqual(expect.arrayContaining(leftHeld(sent)))
      expect(controls(sent)).toEqual(controls(written))
    })
    fc.assert(property, { seed: 16, numRuns: 300 })
  })
})
