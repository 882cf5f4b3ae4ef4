import { describe, expect, test } from 'vitest'
import { seededRandom } from './random'
import { count, recordLoop, simulateRig, synthWith, type Rig } from './rig'

const TICK = 1 / 48
const ticks = (number: number) => Array.from({ length: number }, () => [0xf8])

/** A synced loop of one bar at 120 BPM, with a different note on each beat, ready for the transport to start. */
async function withBarLoop(midi: Parameters<typeof synthWith>[0] = {}) {
  const rig = await simulateRig({ midi: synthWith(midi) })
  rig.command({ type: 'slot.update', settings: { sync: 4 } })
  recordLoop(rig, () =>
    rig.play(
      count(0, 3).flatMap((beat) => [
        [0x90, beat, 100],
        [0x80, beat, 0],
      ]),
      0.25,
    ),
  )
  rig.wait(0.1)
  rig.command({ type: 'transport.stop' })
  rig.command({ type: 'midi.settings', settings: { clockSource: 'midi' } })
  rig.take()
  return rig
}

const noteOns = ({ sent }: Rig) => sent.filter(({ bytes }) => bytes[0] === 0x90)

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

describe('following clock', () => {
  test.each([TICK, 0])(
    'after a song position and continue it is at beat 4, in phase (ticks %s s apart)',
    async (gap) => {
      const rig = await withBarLoop()
      rig.play([[0xfa], ...ticks(50)], gap)
      rig.play('FC, F2 10 00, FB', gap)
      expect(rig.engine.clock.running).toBe(false)
      rig.take()
      rig.play('F8')
      expect(rig.engine.clock).toMatchObject({ running: true, beat: 4 })
      expect(rig.take()).toEqual(['90 00 64'])
    },
  )

  test('continue alone carries on from where it stopped, and a position in mid-bar starts there', async () => {
    const rig = await withBarLoop()
    rig.play([[0xfa], ...ticks(48), [0xfc], ...ticks(10), [0xfb]], TICK)
    rig.take()
    rig.play('F8')
    expect([rig.engine.clock.beat, rig.take()]).toEqual([2, ['90 02 64']])
    rig.play('F2 1C 00, F8', TICK)
    expect(noteOns(rig).map(({ hex }) => hex)).toEqual(['90 03 64'])
  })

  test.each([1, 2, 3, 4, 5])(
    'a loop stays within 2 ms of a jittery leader, each note once (seed %i)',
    async (seed) => {
      const random = seededRandom(seed)
      const rig = await withBarLoop()
      const beat = 60 / (70 + seed * 21.3)
      const start = rig.engine.clock.now + 2 * beat
      for (const tick of count(-24, 32 * 24 - 2)) {
        rig.wait(start + (tick * beat) / 24 + (random() * 4 - 2) / 1000 - rig.engine.clock.now)
        rig.play(tick === 0 ? 'FA, F8' : 'F8')
      }
      expect(noteOns(rig).map(({ bytes }) => bytes[1])).toEqual(count(0, 31).map((index) => index % 4))
      noteOns(rig).forEach(({ time }, index) =>
        expect(Math.abs(time - start - index * beat)).toBeLessThan(0.002),
      )
    },
  )

  test('it fires the script’s transport and tempo callbacks', async () => {
    const script = `clock.transport.start = () => print('start')
      clock.transport.stop = () => print('stop')
      clock.tempo_change_handler = (bpm) => print(bpm)`
    const rig = await simulateRig({ script, midi: { clockSource: 'midi' } })
    rig.play([[0xfa], ...ticks(96)], TICK)
    rig.play([...ticks(96), [0xfc]], 60 / 150 / 24)
    expect(rig.events.flatMap((event) => (event.type === 'print' ? event.text : []))).toEqual([
      'start',
      '150',
      'stop',
    ])
  })

  test('it keeps to one leader, and to its tempo', async () => {
    const rig = await simulateRig({ midi: { clockSource: 'midi' } })
    rig.play([[0xfa], ...ticks(48)], TICK)
    rig.play('F8, FC', 0, 'Other')
    rig.command({ type: 'transport.tempo', bpm: 80 })
    rig.play(ticks(24), TICK)
    expect(rig.engine.clock).toMatchObject({ running: true, tempo: 120, beat: expect.closeTo(3, 3) })
    expect(rig.engine.takeUpdate()?.live?.midi).toMatchObject({ clock: 'following', clockPort: 'Box' })
  })

  test('Stop and Play in the window rejoin the leader where it is', async () => {
    const rig = await simulateRig({ midi: { clockSource: 'midi' } })
    rig.play([[0xfa], ...ticks(30)], TICK)
    rig.command({ type: 'transport.stop' })
    rig.play(ticks(30), TICK)
    rig.command({ type: 'transport.play' })
    rig.play(ticks(12), TICK)
    expect(rig.engine.clock.beat).toBeCloseTo(3, 3)
  })

  test('a leader that stops and falls silent is waited for, without a warning', async () => {
    const rig = await simulateRig({ midi: { clockSource: 'midi' } })
    rig.play([[0xfa], ...ticks(30), [0xfc]], TICK)
    rig.wait(2)
    const update = rig.engine.takeUpdate()
    expect([update?.live?.midi?.clock, update?.notices]).toEqual(['waiting', undefined])
  })

  test('on the internal clock, a leader is ignored', async () => {
    const rig = await simulateRig()
    rig.play([[0xfa], ...ticks(48)], 0.01)
    expect(rig.engine.clock).toMatchObject({ running: false, tempo: 120 })
  })
})
