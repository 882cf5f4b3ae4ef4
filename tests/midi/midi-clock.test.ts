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
