// How a movement becomes a loop, and where that goes. Any movement loops here, as in sets from before version 3.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Simulation } from '../../src/core/engine/export/simulate'
import { readNative } from '../../src/core/formats/native/read'
import { writeSet } from '../../src/core/formats/native/set-file'
import type { EngineEvent } from '../../src/core/model/events/events'
import { UserError } from '../../src/core/util/user-error'
import { demoRig, newSetRig, sparsePairs, TO_SYNTH, turn } from '../midi/controllers'
import { ccs, count, simulateRig, type Rig } from '../midi/rig'

const ON = { keepTurning: true, turning: { needsReturn: false, length: 'beats' } }
const BEAT = 60 / 110
const CUTOFF = { kind: 'channel', name: 'bass.cutoff' } as const

const lanes = (rig: Rig, slot = 1) => rig.engine.slot(slot).pattern?.lanes ?? []
const ccValues = (events: EngineEvent[], number: number) =>
  events.flatMap((event) =>
    event.type === 'midi' && event.bytes[1] === number ? { time: event.time, value: event.bytes[2] } : [],
  )
const ccAt = (events: EngineEvent[], number: number, time: number) =>
  ccValues(events, number).findLast((point) => point.time <= time)?.value
const channelAt = (events: EngineEvent[], name: string, time: number) =>
  events.findLast((event) => event.type === 'value' && event.channel === name && event.time <= time)?.value
const largestStep = (points: { value: number }[]) =>
  Math.max(...points.slice(1).map(({ value }, index) => Math.abs(value - points[index].value)))
const reopened = ({ engine }: Rig) => {
  engine.flush()
  return readNative([...writeSet(engine.set)].join(''), 'Set').set
}

describe('a knob that is turned and let go', () => {
  test('repeats that movement in whole beats over the demo, from a controller that nobody has mapped', async () => {
    const rig = await demoRig(ON)
    rig.wait(1.3)
    turn(rig, 70, [30, 120, 30], 2.1)
    rig.wait(20)
    for (const time of [1.51, 2.02, 2.83]) {
      const played = channelAt(rig.events, 'bass.cutoff', time)
      for (const pass of [2, 3, 7])
        expect(channelAt(rig.events, 'bass.cutoff', time + pass * 4 * BEAT)).toBe(played)
    }
  })

  test('keeps its own time where there is no beat, and starts the transport of an empty set', async () => {
    const rig = await simulateRig(ON)
    turn(rig, 20, [10, 100, 10], 1.37)
    rig.wait(5)
    expect(lanes(rig)[0].settings.length).toBeCloseTo(1.38)
    expect(ccAt(rig.events, 20, 0.4 + 3 * 1.38)).toBe(ccAt(rig.events, 20, 0.4))
  })

  test('is replaced by the next movement, and stopped by a nudge where that leaves it; undo brings each back', async () => {
    const rig = await simulateRig(ON)
    const heard = (seconds: number) => {
      rig.wait(1)
      rig.events.length = 0
      rig.wait(seconds)
      const values = ccValues(rig.events, 20).map(({ value }) => value)
      return values.length > 0 ? [Math.min(...values), Math.max(...values)] : []
    }
    turn(rig, 20, [10, 40], 1)
    expect(heard(3)).toEqual([10, 40])
    turn(rig, 20, [80, 120], 0.7)
    expect(heard(3)).toEqual([80, 120])
    turn(rig, 20, [60, 62], 0.3)
    expect(heard(3)).toEqual([])
    expect(rig.take().at(-1)).toBe('B0 14 3E')
    rig.command({ type: 'undo' })
    expect(heard(3)).toEqual([80, 120])
    rig.command({ type: 'undo' })
    expect(heard(3)).toEqual([10, 40])
    rig.command({ type: 'undo' })
    expect([heard(3), rig.phase()]).toEqual([[], 'empty'])
    rig.command({ type: 'redo' })
    expect(heard(3)).toEqual([10, 40])
  })

  test('on screen goes on the moment the pointer lets go, however long that paused', async () => {
    const rig = await newSetRig(ON)
    const drag = (value: number, held = true) =>
      rig.command({ type: 'hand.control', target: CUTOFF, value, held })
    drag(500)
    rig.wait(3)
    for (const value of [600, 900, 2000, 900, 500]) {
      drag(value)
      rig.wait(value === 2000 ? 1 : 0.25)
    }
    drag(500, false)
    rig.wait(0.3)
    expect(lanes(rig)[0].settings.length).toBeCloseTo(2.01)
    expect(rig.engine.channelValue('bass.cutoff')).toBe(900)
  })

  test('in 14 bits keeps its bytes together', async () => {
    const rig = await simulateRig(ON)
    for (const high of count(10, 60)) {
      rig.play(
        [
          [0xb0, 20, high],
          [0xb0, 52, (high * 37) % 128],
        ],
        0.001,
      )
      rig.wait(0.02)
    }
    const played = rig.take().join()
    rig.wait(4)
    // A pass begins by restoring its first value, so that may come twice.
    const looped = rig.take().filter((message, index, all) => message !== all[index - 1])
    expect(looped.join()).toContain(played)
  })

  test('as an NRPN that counts its few steps from 0 loops too, with no jump at the seam', async () => {
    const rig = await simulateRig(ON)
    for (const value of count(90, 160))
      rig.play(
        [...ccs(99, [0]), ...ccs(98, [15]), ...ccs(6, [value >> 7]), ...ccs(38, [value & 0x7f])],
        0.003,
      )
    rig.wait(4)
    const heard = ccValues(rig.events, 38).map(({ time, value }) => ({
      time,
      value: ccAt(rig.events, 6, time) * 128 + value,
    }))
    const late = heard.filter(({ time }) => time > 2.5)
    expect(late.map(({ value }) => value)).toEqual(expect.arrayContaining([90, 160]))
    expect(largestStep(late)).toBeLessThanOrEqual(12)
  })

  test('as an NRPN has one length, though its high byte is sent only when it changes', async () => {
    const rig = await simulateRig(ON)
    rig.play('B0 63 02, B0 62 07')
    for (const step of count(241, 400))
      rig.play([...ccs(6, step % 8 ? [] : [step >> 3]), ...ccs(38, [(step % 8) * 16])], 0.005)
    rig.wait(1)
    const [high, low] = lanes(rig).map(({ settings }) => settings.length)
    expect(high).toBe(low)
  })

  test.each([false, true])('and so has a 14-bit CC that does that (low byte first: %s)', async (lowFirst) => {
    const rig = await simulateRig(ON)
    const values = count(0, 150).map((index) => 4100 + index * 16)
    for (const messages of sparsePairs(values, lowFirst)) {
      rig.play(messages)
      rig.wait(0.012)
    }
    rig.wait(1)
    const [high, low] = lanes(rig).map(({ settings }) => settings.length)
    expect(high).toBeGreaterThan(1.8)
    expect(low).toBe(high)
  })

  test('keeps to the click that it starts', async () => {
    const rig = await simulateRig({ ...ON, metronome: true })
    rig.wait(100.2)
    turn(rig, 20, [10, 100, 10], 1.37)
    rig.wait(6)
    expect(rig.engine.slot(1).pattern).toMatchObject({ unit: 'beats', lanes: [{ settings: { length: 3 } }] })
    expect(ccAt(rig.events, 20, 100.6 + 3 * 1.5)).toBe(ccAt(rig.events, 20, 100.6))
  })
})

describe('a worn knob', () => {
  test.each([
    ['all the time', [89, 90], 0.1],
    ['to both sides', [91, 90, 89, 90], 0.03],
    ['now and then', [89, 90], 0.8],
  ])('that flickers %s loops what the hand did, until it is nudged', async (_, flicker, gap) => {
    for (const rig of [await simulateRig(ON), await newSetRig(ON)]) {
      const byHand = () => rig.events.filter(({ from }) => from === 'input').length
      const flickerFor = (seconds: number) => {
        for (const index of count(0, Math.round(seconds / gap)))
          rig.play(ccs(20, [flicker[index % flicker.length]]), gap)
      }
      turn(rig, 20, [10, 90], 1)
      rig.wait(gap)
      flickerFor(1)
      const before = byHand()
      flickerFor(2)
      expect(lanes(rig)[0].settings.muted).toBe(false)
      // One second and the way back; a first flicker to either side cannot be told from the hand.
      expect(Math.abs(lanes(rig)[0].settings.length - 1.2)).toBeLessThan(0.1)
      expect(byHand()).toBe(before)
      rig.play(ccs(20, [88, 87]), 0.3)
      rig.wait(1)
      expect(lanes(rig)[0].settings.muted).toBe(true)
    }
  })

  test('is not taken for a slow hand that turns round', async () => {
    const rig = await simulateRig(ON)
    turn(rig, 20, [10, 18, 16, 20], 14 * 0.4)
    rig.wait(1)
    expect(lanes(rig)[0].settings.length).toBeCloseTo(5.63)
  })
})

test('twenty-four knobs at once each keep their own length, with no jump at any seam', async () => {
  for (const metronome of [true, false]) {
    const rig = await simulateRig({ ...ON, metronome })
    rig.command({ type: 'transport.play' })
    const numbers = count(70, 93)
    for (const step of count(0, 400)) {
      for (const [index, number] of numbers.entries())
        if (step <= 55 + index * 15) rig.play([[0xb0, number, Math.round((step * 127) / (55 + index * 15))]])
      rig.wait(0.01)
    }
    rig.wait(10)
    expect(new Set(lanes(rig).map(({ settings }) => settings.length)).size).toBe(metronome ? 8 : 24)
    for (const number of numbers) {
      const late = ccValues(rig.events, number).filter(({ time }) => time > 5)
      expect(Math.max(...late.map(({ value }) => value))).toBe(127)
      expect(largestStep(late)).toBeLessThanOrEqual(6)
      expect(largestStep(ccValues(rig.events, number))).toBeLessThanOrEqual(13)
    }
  }
})

test('loops lie against the notes as they did, after Stop and Play, saving and export', async () => {
  const movement = fc.record({
    pause: fc.integer({ min: 600, max: 4000 }),
    lasts: fc.integer({ min: 300, max: 3000 }),
  })
  await fc.assert(
    fc.asyncProperty(
      fc.array(movement, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(0, 4),
      fc.constantFrom(1, 0.5),
      async (movements, sync, speed) => {
        const rig = await simulateRig(ON)
        rig.command({ type: 'slot.update', settings: { sync, speed } })
        rig.command({ type: 'slot.record' })
        rig.play('90 3C 64, 80 3C 00', 1)
        rig.command({ type: 'slot.record' })
        movements.forEach(({ pause, lasts }, index) => {
          rig.wait(pause / 1000)
          turn(rig, 20 + index, [0, 50], lasts / 1000)
        })
        rig.wait(1)
        const saved = reopened(rig)
        // Played from any pass of the notes, it has to be what the uninterrupted loop plays from one of them.
        const curve = (events: EngineEvent[], from: number) =>
          movements
            .flatMap((_, index) =>
              [0.3137, 1.1713, 2.9371].map((time) => ccAt(events, 20 + index, from + 30 + time)),
            )
            .join()
        rig.wait(45)
        const passes = count(0, 12).map((pass) => curve(rig.events, 2 + (pass * 2) / speed))
        const exported = (await Simulation.create(saved, { kind: 'set' })).until(34)
        expect(passes).toContain(curve(exported, 0))
        rig.command({ type: 'transport.stop' })
        const { now } = rig.engine.clock
        rig.command({ type: 'transport.play' })
        rig.wait(34)
        expect(curve(rig.events, now)).toBe(curve(exported, 0))
      },
    ),
    { seed: 1, numRuns: 8 },
  )
})

describe('where the loop goes', () => {
  test('is a slot of its own if the selected one cannot play it, and the knob’s other lanes are muted in the same step', async () => {
    const rig = await demoRig(ON)
    rig.command({ type: 'slot.update', settings: { direction: 'reverse' } })
    for (const number of [70, 71]) {
      turn(rig, number, [30, 120], 1)
      rig.wait(1)
    }
    const muted = () => lanes(rig).map(({ settings }) => settings.muted)
    expect([lanes(rig, 8).length, muted()]).toEqual([2, [false, true, true, false]])
    rig.command({ type: 'undo' })
    expect([lanes(rig, 8).length, muted()]).toEqual([1, [false, true, false, false]])
  })

  test('mutes a lane in its own slot that ends at the same control', async () => {
    const rig = await simulateRig(ON)
    rig.command({ type: 'slot.update', settings: { destination: { ...TO_SYNTH, midiChannel: 3 } } })
    turn(rig, 74, [0, 30], 1)
    rig.wait(1)
    turn(rig, 74, [90, 120], 1, { status: 0xb2 })
    rig.wait(3)
    expect(ccValues(rig.events, 74).filter(({ time, value }) => time > 2 && value < 90)).toEqual([])
  })

  test('is nowhere for a button or a pad that is pressed again and again', async () => {
    const rig = await simulateRig(ON)
    rig.play([...ccs(80, [127, 0, 127, 0]), ...ccs(81, [42, 0, 55, 0, 90, 0])], 0.15)
    rig.wait(1)
    expect(rig.phase()).toBe('empty')
  })

  test('stays as it is when a knob is nudged after Stop, or set just before Play', async () => {
    const rig = await simulateRig(ON)
    turn(rig, 20, [0, 50], 1)
    rig.wait(1)
    const { pattern } = rig.engine.slot(1)
    rig.command({ type: 'transport.stop' })
    rig.play(ccs(20, [70]), 1)
    turn(rig, 21, [0, 50], 1)
    rig.wait(0.2)
    rig.command({ type: 'transport.play' })
    rig.wait(1)
    expect(rig.engine.slot(1).pattern).toEqual(pattern)
  })

  test('is the take, while one is being recorded', async () => {
    const rig = await simulateRig(ON)
    rig.command({ type: 'slot.record' })
    turn(rig, 20, [0, 50], 1)
    rig.wait(1)
    rig.command({ type: 'slot.record' })
    rig.wait(1)
    expect([lanes(rig)[0].settings.length, rig.phase(2)]).toEqual([null, 'empty'])
  })

  test('is nowhere after Stop, or for a wheel or a pedal', async () => {
    const rig = await demoRig(ON)
    const { slots } = rig.engine.set
    turn(rig, 64, [0, 127], 1)
    rig.play(
      count(64, 100).map((value) => [0xe0, 0, value]),
      0.02,
    )
    rig.wait(1)
    rig.command({ type: 'transport.stop' })
    turn(rig, 70, [0, 127], 1)
    rig.wait(1)
    expect(rig.engine.clock.running).toBe(false)
    expect(rig.engine.set.slots.map(({ pattern }) => pattern)).toEqual(slots.map(({ pattern }) => pattern))
  })
})

test('whatever else is done meanwhile, the set can be opened again, and undo empties it', async () => {
  const slot = fc.integer({ min: 1, max: 3 })
  const types = [
    'slot.cycle',
    'slot.overdub',
    'slot.select',
    'slot.clear',
    'slot.halve',
    'slot.double',
    'slot.setTempo',
  ]
  const command = fc.oneof(
    fc.record({ type: fc.constantFrom(...types), slot }),
    fc.record({ type: fc.constantFrom('transport.toggle', 'transport.play', 'undo', 'redo', 'panic') }),
    fc.record({ type: fc.constant('transport.tempo'), bpm: fc.integer({ min: 40, max: 240 }) }),
    fc.record({
      type: fc.constant('slot.update'),
      slot,
      settings: fc.constantFrom(
        { sync: 4 },
        { sync: 0 },
        { speed: 2 },
        { direction: 'reverse' },
        { muted: true },
      ),
    }),
  )
  const step = fc.record({
    command,
    number: fc.integer({ min: 20, max: 22 }),
    to: fc.nat(30),
    rest: fc.nat(9),
  })
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 12, maxLength: 12 }), async (steps) => {
      const rig = await simulateRig(ON)
      for (const { command, number, to, rest } of steps) {
        turn(rig, number, [0, to], to / 17)
        rig.wait(rest / 10)
        try {
          rig.command(command)
        } catch (error) {
          if (!(error instanceof UserError)) throw error
        }
        reopened(rig)
      }
      rig.command({ type: 'transport.stop' })
      while (rig.engine.live.history.undo) rig.command({ type: 'undo' })
      expect(rig.engine.set.slots.filter(({ pattern }) => pattern)).toEqual([])
    }),
    { seed: 1, numRuns: 25, endOnFailure: true },
  )
})
