import { describe, expect, test } from 'vitest'
import { Simulation } from '../../src/core/engine/export/simulate'
import { PatternBuilder } from '../../src/core/model/pattern/build'
import { emptySet } from '../../src/core/model/set/set'
import { loadPattern } from '../support/engine'
import { count, simulateRig, synthWith } from './rig'

const TICK = 1 / 48
const WRAPS = ['F2 00 00', 'FC, F2 00 00, FB']

/** A note on each beat, numbered by it. */
function scale(beats: number) {
  const builder = new PatternBuilder()
  for (const pitch of count(0, beats - 1)) {
    builder.add(pitch, { type: 'noteOn', midiChannel: 1, pitch, velocity: 100 })
    builder.add(pitch + 0.5, { type: 'noteOff', midiChannel: 1, pitch, velocity: 0 })
  }
  return builder.finish('beats', beats)
}

/** A DAW at 120 BPM that starts at time 0 and goes round `beats`. `late` holds up each wrap and its tick. */
async function cycling(wrap: string, { beats = 16, late = 0, midi = {} } = {}) {
  const rig = await simulateRig({ midi: { clockSource: 'midi', ...midi } })
  rig.command({ type: 'slot.update', slot: 1, settings: { sync: 4 } })
  let tick = 0
  return {
    ...rig,
    load(pattern, settings = {}) {
      loadPattern(rig.engine, 1, pattern, 'Scale', 1)
      rig.command({ type: 'slot.update', slot: 1, settings })
    },
    /** Up to and including the tick on `beat`, counted from the start. */
    playTo(beat: number) {
      for (; tick <= beat * 24; tick++) {
        const wraps = tick > 0 && tick % (beats * 24) === 0
        rig.wait(tick * TICK + (wraps ? late : 0) - rig.engine.clock.now)
        if (wraps || tick === 0) rig.play(wraps ? wrap : 'FA')
        rig.play('F8')
      }
    },
    struck: () => rig.sent.flatMap(({ bytes }) => (bytes[0] === 0x90 ? bytes[1] : [])),
  }
}

describe.each(WRAPS)('a leader that wraps its cycle with %s', (wrap) => {
  test('leaves a take running, which then comes back whole', async () => {
    const rig = await cycling(wrap)
    rig.playTo(7.5)
    rig.command({ type: 'slot.record', slot: 1 })
    for (const beat of count(8, 23)) {
      rig.playTo(beat)
      rig.play([[0x90, beat, 100]])
      rig.playTo(beat + 0.5)
      rig.play([[0x80, beat, 0]])
    }
    expect(rig.phase()).toBe('recording')
    rig.command({ type: 'slot.record', slot: 1 })
    rig.take()
    rig.playTo(55.5)
    expect(rig.engine.slot(1).pattern?.length).toBe(16)
    expect(rig.struck()).toEqual([...count(8, 23), ...count(8, 23)])
  })

  test.each([-0.001, 0, 0.001, 0.008])(
    'has each note struck once when the wrap is %s s late',
    async (late) => {
      const rig = await cycling(wrap, { late })
      rig.playTo(3.5)
      rig.load(scale(4))
      rig.command({ type: 'slot.play', slot: 1 })
      rig.playTo(51.5)
      expect(rig.struck()).toEqual(count(4, 51).map((beat) => beat % 4))
      for (const [index, { time }] of rig.sent.filter(({ bytes }) => bytes[0] === 0x90).entries())
        expect(Math.abs(time - (4 + index) / 2)).toBeLessThanOrEqual(Math.abs(late) + 1e-4)
    },
  )

  test('lets a one-shot play to its end, once', async () => {
    const rig = await cycling(wrap)
    rig.playTo(11.5)
    rig.load(scale(8), { direction: 'oneShot' })
    rig.command({ type: 'slot.play', slot: 1 })
    rig.playTo(40)
    expect([rig.struck(), rig.phase()]).toEqual([count(0, 7), 'stopped'])
  })

  test('does not stop the gear that follows us', async () => {
    const rig = await cycling(wrap, { midi: synthWith({ sendClock: true }) })
    rig.playTo(40)
    rig.wait(TICK / 2)
    expect(rig.take()).toEqual(['FA', ...Array(40 * 24 + 1).fill('F8')])
  })
})

test('a cycle that is not whole bars moves the clock each time, so that the bar lines agree', async () => {
  const rig = await cycling('F2 00 00', { beats: 6 })
  rig.playTo(6.5)
  expect(rig.engine.clock.beat).toBeCloseTo(0.5, 3)
})

test('a relocation whose tick is late plays the new place’s note alone', async () => {
  const rig = await cycling('')
  rig.playTo(3.5)
  rig.load(scale(4))
  rig.command({ type: 'slot.play', slot: 1 })
  rig.playTo(6 - 1 / 24)
  rig.play('F2 00 00', TICK + 0.001)
  rig.play('F8', TICK)
  expect(rig.struck()).toEqual([0, 1, 0])
})

test.each(['FC', 'FC, F2 00 00'])('%s on a bar line stops before the downbeat', async (stop) => {
  const rig = await cycling('')
  rig.playTo(3.5)
  rig.load(scale(4))
  rig.command({ type: 'slot.play', slot: 1 })
  rig.playTo(8 - 1 / 24)
  rig.wait(TICK - 0.001)
  rig.play(stop)
  rig.wait(0.011)
  expect([rig.struck(), rig.engine.clock.running]).toEqual([[0, 1, 2, 3], false])
  rig.play('FB, F8')
  expect(rig.engine.clock.beat).toBe(stop === 'FC' ? 8 : 0)
})

test('a simulation that follows a take’s clock waits for its Start', async () => {
  const { slots } = emptySet()
  const set = {
    ...emptySet(),
    slots: slots.with(0, { ...slots[0]!, sync: 4, playing: true, pattern: scale(4) }),
  }
  const ticks = count(0, 47).map((tick) => ({ time: 1 + tick * TICK, bytes: [0xf8] }))
  const input = [{ time: 1, bytes: [0xfa] }, ...ticks]
  const simulation = await Simulation.create(set, { kind: 'set' }, input, { clock: 'midi' })
  const notes = simulation.until(1.9).filter((event) => event.type === 'midi' && event.bytes[0] === 0x90)
  simulation.dispose()
  expect(notes.map(({ time }) => time)).toEqual([1, expect.closeTo(1.5, 6)])
})
