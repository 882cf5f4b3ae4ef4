import { describe, expect, test } from 'vitest'
import { count, simulateRig, synthWith } from './rig'

describe('sending clock', () => {
  const sending = () => simulateRig({ midi: synthWith({ sendClock: true }) })

  test('nothing before Play, then start, 24 ticks a beat through a tempo change, and stop', async () => {
    const rig = await sending()
    rig.wait(1)
    rig.command({ type: 'transport.play' })
    rig.wait(0.5)
    rig.command({ type: 'transport.tempo', bpm: 60 })
    rig.wait(0.99)
    rig.command({ type: 'transport.stop' })
    rig.wait(1)
    const times = count(1, 47).map((tick) => (tick < 24 ? 1 + tick / 48 : 0.5 + tick / 24))
    expect(rig.sent.slice(0, -1).map(({ time }) => time)).toEqual(
      [1, 1.0015, ...times].map((time) => expect.closeTo(time, 9)),
    )
    expect(rig.take()).toEqual(['FA', ...Array(48).fill('F8'), 'FC'])
  })

  test('a jump sends stop, the position of the next sixteenth, and continue when that comes', async () => {
    const rig = await sending()
    rig.command({ type: 'transport.play' })
    rig.take()
    rig.engine.clock.jumpTo(33.9)
    rig.wait(0.06)
    expect(rig.sent.at(-1)?.time).toBeCloseTo(0.05, 9)
    expect(rig.take()).toEqual(['FC', 'F2 08 01', 'FB', 'F8'])
  })

  test('an output that returns joins on the next bar, and one that is switched off is stopped', async () => {
    const rig = await sending()
    rig.command({ type: 'transport.play' })
    rig.plug([], [])
    rig.wait(0.7)
    rig.take()
    rig.plug([])
    rig.wait(1.31)
    rig.command({ type: 'midi.settings', settings: { outputs: [] } })
    rig.wait(1)
    expect(rig.take()).toEqual(['FC', 'F2 10 00', 'FB', 'F8', 'FC'])
  })

  test.each([
    ['Play', 20, ({ clock }) => clock.start()],
    ['Play', 999, ({ clock }) => clock.start()],
    ['a count-in', 120, ({ clock }) => clock.start(-0.3)],
    ['a start in mid-song', 120, ({ clock }) => clock.start(8)],
    ['a start just before a sixteenth', 120, ({ clock }) => clock.start(7.9999)],
  ])('after %s at %i BPM, the first tick is at least 1 ms behind the start', async (_, tempo, start) => {
    for (const clockWhileStopped of [false, true]) {
      const rig = await simulateRig({ tempo, midi: synthWith({ sendClock: true, clockWhileStopped }) })
      start(rig.engine)
      rig.wait(0.3)
      const index = rig.sent.findIndex(({ hex }) => hex === 'FA' || hex === 'FB')
      const [cue, first] = rig.sent.slice(index)
      expect([first!.hex, first!.time - cue!.time]).toEqual(['F8', expect.closeTo(0.0015, 9)])
    }
  })

  test('an output can be given ticks while stopped, but not by a set that has only been opened', async () => {
    const outputs = synthWith({ sendClock: true, clockWhileStopped: true }).outputs!
    const rig = await simulateRig({
      midi: { outputs: [...outputs, { ...outputs[0]!, port: 'Box', clockWhileStopped: false }] },
    })
    const sentTo = (name: string) => rig.sent.flatMap(({ port, hex }) => (port === name ? hex : []))
    rig.wait(0.99)
    expect(rig.sent).toEqual([])
    rig.command({ type: 'midi.settings', settings: { thru: false } })
    rig.wait(0.5)
    rig.command({ type: 'transport.play' })
    rig.wait(0.49)
    rig.command({ type: 'transport.stop' })
    rig.wait(0.5)
    const beat = Array(24).fill('F8')
    expect(sentTo('Synth')).toEqual([...beat, 'FA', ...beat, 'FC', ...beat])
    expect(sentTo('Box')).toEqual(['FA', ...beat, 'FC'])
    rig.engine.open(rig.engine.set)
    rig.take()
    rig.wait(1)
    expect(rig.sent).toEqual([])
  })

  test('shutting down sends stop', async () => {
    const rig = await sending()
    rig.command({ type: 'transport.play' })
    rig.wait(0.01)
    rig.engine.shutdown()
    expect(rig.take()).toEqual(['FA', 'F8', 'FC'])
  })
})
