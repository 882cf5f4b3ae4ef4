import { describe, expect, test } from 'vitest'
import { fitToBars } from '../../src/core/looping/turning/movement-lanes'
import { emptySet } from '../../src/core/model/set/set'
import { turn } from '../midi/controllers'
import { ccs, count, mapping, recordLoop, simulateRig, type Rig } from '../midi/rig'
import { playGesture } from './hand-model'
import { update } from './playing'

const ON = { keepTurning: true }
const CC = { kind: 'cc', midiChannel: 1, number: 74 } as const
const LEVEL = { kind: 'channel', name: 'bass.level' } as const

const lanes = (rig: Rig, slot = 1) => rig.engine.slot(slot).pattern?.lanes ?? []
const points = (rig: Rig, number = 74) =>
  rig.sent.flatMap(({ time, bytes }) =>
    bytes[0] === 0xb0 && bytes[1] === number ? { time, value: bytes[2] } : [],
  )
const valueAt = (rig: Rig, time: number, number = 74) =>
  points(rig, number).findLast((point) => point.time <= time)?.value

/** The lowest and the highest value over the coming seconds. */
function heard(rig: Rig, seconds = 10, number = 74) {
  const { now } = rig.engine.clock
  rig.wait(seconds)
  const later = points(rig, number).filter(({ time }) => time > now)
  const values = [valueAt(rig, now, number), ...later.map(({ value }) => value)]
  return [Math.min(...values), Math.max(...values)]
}

/** Slot 1 plays a loop of four bars. */
async function overFourBars(fields = {}) {
  const rig = await simulateRig({ ...ON, ...fields })
  rig.command({ type: 'slot.update', settings: { sync: 4 } })
  recordLoop(rig, () => rig.play('90 3C 64, 80 3C 00', 4))
  rig.wait(0.3)
  return rig
}

function drag(rig: Rig, target, values: number[], seconds: number) {
  for (const value of values) {
    rig.command({ type: 'hand.control', target, value, held: true })
    rig.wait(seconds / values.length)
  }
  rig.command({ type: 'hand.control', target, value: values.at(-1) })
  rig.wait(0)
}

test('of a thousand gestures by a modelled hand, at least 99 % do what was meant', async () => {
  const faults = []
  for (const seed of count(1, 1000)) {
    const { name, knobName, fault } = await playGesture(seed)
    if (fault) faults.push(`${seed}, ${name} on ${knobName}: ${fault}`)
  }
  expect(faults.length, faults.join('\n')).toBeLessThanOrEqual(10)
})

describe('there and back', () => {
  test.each([
    [3.6, 8, 7],
    [4.2, 8, 9],
    [5.4, 16, 11],
    [8.2, 16, 17],
  ])('in %f s over four bars is %i beats, or %i if whole beats are chosen', async (seconds, ...beats) => {
    for (const [index, length] of ['bars', 'beats'].entries()) {
      const rig = await overFourBars()
      rig.command({ type: 'set.update', fields: { turning: { needsReturn: true, length } } })
      turn(rig, 74, [20, 120, 20], seconds)
      rig.wait(1)
      expect(lanes(rig)[1].settings.length).toBe(beats[index])
      expect(heard(rig, 9)).toEqual([20, 120])
    }
  })

  test.each([
    [4, [0.2, 1.125, 1.13, 2.25, 2.26, 4.5, 4.6, 36, 37], [1, 1, 2, 2, 4, 4, 8, 32, 64]],
    [3, [1, 1.6, 1.7, 3.3, 7], [1, 1.5, 3, 3, 12]],
    [2, [0.5, 1.2], [1, 2]],
  ])('in a bar of %i beats, %j fit %j', (bar, played, fitted) => {
    expect(played.map((beats) => fitToBars(beats, bar))).toEqual(fitted)
  })

  test.each([0.6, 2])('loops whole with a rest of %f s at the top, in which nothing moves', async (rest) => {
    const rig = await simulateRig(ON)
    turn(rig, 74, [0, 30, 0], 0.8)
    rig.wait(2)
    const began = rig.engine.clock.now
    turn(rig, 74, [20, 120], 1)
    expect(heard(rig, rest)).toEqual([120, 120])
    turn(rig, 74, [119, 70], 0.5)
    rig.wait(12)
    const { length } = lanes(rig)[0].settings
    expect(length).toBeCloseTo(1.5 + rest + 0.13, 1)
    for (const time of [0.305, 1 + rest / 2, 1.2 + rest])
      expect(valueAt(rig, began + time + 2 * length)).toBe(valueAt(rig, began + time))
  })

  test('loops whole as one slow arc, whose steps are far apart at the top', async () => {
    const rig = await simulateRig(ON)
    let sent
    for (const step of count(0, 800)) {
      const value = Math.round(40 + 30 * Math.sin((Math.PI * step) / 800))
      rig.play(value === sent ? [] : ccs(74, [(sent = value)]))
      rig.wait(0.01)
    }
    rig.wait(1)
    expect(lanes(rig)[0].settings.length).toBeCloseTo(8, 0)
    expect(heard(rig)).toEqual([40, 70])
  })

  test.each([
    [[20, 100, 80], true],
    [[20, 100, 81], false],
    [[100, 20, 40], true],
    [[100, 20, 39], false],
    [[24, 20, 100], false],
  ])('counts from a quarter of the way: %j loops: %s', async (path, loops) => {
    const rig = await simulateRig(ON)
    turn(rig, 74, path, 1)
    rig.wait(3)
    expect(rig.phase()).toBe(loops ? 'playing' : 'empty')
  })
})

describe('one way', () => {
  test.each([
    [74, [40, 90], 0.4],
    [74, [40, 46], 0.2],
    [7, [100, 0], 4],
  ])('CC %i from %j in %f s stays, and is written nowhere', async (number, path, seconds) => {
    const rig = await overFourBars()
    const { slots } = rig.engine.set
    turn(rig, number, path, seconds)
    expect(heard(rig, 20, number)).toEqual([path[1], path[1]])
    expect(rig.engine.set.slots).toEqual(slots)
  })

  test('a fade of the master level on screen stays down', async () => {
    const rig = await overFourBars()
    drag(rig, { kind: 'channel', name: 'master.level' }, count(0, -60), 4)
    rig.wait(20)
    expect([rig.engine.channelValue('master.level'), lanes(rig).length]).toEqual([-60, 1])
  })

  test('stops that knob’s loop without its being heard again, and Undo brings it back', async () => {
    const rig = await simulateRig(ON)
    turn(rig, 74, [10, 40, 10], 1)
    rig.wait(1)
    turn(rig, 74, [60, 110], 1)
    expect(heard(rig)).toEqual([110, 110])
    rig.command({ type: 'undo' })
    rig.wait(0.3)
    expect(heard(rig)).toEqual([10, 40])
  })

  test.each([
    ['launched', { type: 'slot.stop', slot: 2 }, { type: 'slot.play', slot: 2 }],
    ['unmuted', update({ muted: true }, 2), update({ muted: false }, 2)],
  ])('stops the loop that had the knob, but not one that is %s in the rest after it', async (_, off, on) => {
    const rig = await simulateRig(ON)
    turn(rig, 74, [10, 40, 10], 1)
    rig.wait(1)
    rig.command({ type: 'slot.duplicate', slot: 1 })
    rig.command({ type: 'slot.play', slot: 2 })
    rig.command(off)
    turn(rig, 74, [60, 110], 1)
    rig.wait(1)
    rig.command(on)
    rig.wait(1.5)
    expect([1, 2].map((slot) => lanes(rig, slot)[0].settings.muted)).toEqual([true, false])
    expect(heard(rig)).toEqual([10, 40])
  })

  test('after a rest of more than 2 s, the way back is a turn of its own', async () => {
    const rig = await simulateRig(ON)
    turn(rig, 74, [20, 120], 1)
    rig.wait(2.2)
    turn(rig, 74, [119, 20], 1)
    expect(heard(rig)).toEqual([20, 20])
  })
})

describe('Loop that', () => {
  const press = (rig: Rig) => rig.play('90 01 7F, 80 01 00')
  const LEARNED = {
    ...ON,
    mappings: [mapping({ kind: 'global', action: 'loopThat' }, { kind: 'note', number: 1 })],
  }

  test.each([0.1, 1, 6])(
    'pressed on a pad %f s after a one-way turn loops it, from where it was left',
    async (wait) => {
      const rig = await simulateRig(LEARNED)
      turn(rig, 74, [20, 120], 1)
      rig.wait(wait)
      press(rig)
      expect(heard(rig)).toEqual([20, 120])
      expect(lanes(rig)[0].settings.length).toBeCloseTo(1.25, 1)
      const steps = points(rig).map(({ value }, index, all) =>
        Math.abs(value - (all[index - 1]?.value ?? value)),
      )
      expect(Math.max(...steps)).toBeLessThan(10)
    },
  )

  test('keeps the turn on the beat where it was played', async () => {
    const rig = await overFourBars()
    const began = rig.engine.clock.now
    turn(rig, 74, [20, 120], 1.5)
    rig.wait(3.3)
    rig.command({ type: 'turning.loop', target: CC })
    rig.wait(10)
    expect(valueAt(rig, began + 0.71 + 8)).toBe(valueAt(rig, began + 0.71))
  })

  test('is on offer from the rest until a few seconds later, as the window is told', async () => {
    const rig = await simulateRig(ON)
    const statusAfter = (seconds) => (rig.wait(seconds), rig.engine.live.turning)
    turn(rig, 74, [20, 120], 1)
    expect(statusAfter(0.1)).toEqual({
      listening: ['port:Synth:cc:1:74'],
      offered: [],
      held: false,
      layering: false,
    })
    expect(statusAfter(1)).toMatchObject({
      listening: ['port:Synth:cc:1:74'],
      offered: ['port:Synth:cc:1:74'],
    })
    expect(statusAfter(2)).toMatchObject({ listening: [], offered: ['port:Synth:cc:1:74'] })
    expect(statusAfter(5)).toMatchObject({ listening: [], offered: [] })
    expect(() => rig.command({ type: 'turning.loop' })).toThrow('no turn to loop')
  })

  test('takes what two hands did together, and not a knob that was set before', async () => {
    const rig = await simulateRig(ON)
    turn(rig, 70, [0, 100], 0.5)
    rig.wait(0.6)
    for (const value of count(20, 80)) rig.play([...ccs(71, [value]), ...ccs(72, [127 - value])], 0.01)
    rig.command({ type: 'turning.loop' })
    expect(
      lanes(rig)
        .map(({ target }) => target.number)
        .sort(),
    ).toEqual([71, 72])
  })

  test('is not undone by a worn knob that flickers all the while', async () => {
    const rig = await simulateRig(ON)
    const flicker = () =>
      rig.play(
        ccs(
          74,
          count(0, 39).map((index) => 119 + (index % 2)),
        ),
        0.1,
      )
    turn(rig, 74, [20, 120], 1)
    flicker()
    rig.command({ type: 'turning.loop' })
    flicker()
    expect(heard(rig)).toEqual([20, 120])
  })
})

describe('Loop while held', () => {
  const PAD = mapping({ kind: 'global', action: 'holdKeepTurning' }, { kind: 'note', number: 1 })

  test.each([true, false])(
    'loops from press to release, rests included, with Keep turning on: %s',
    async (keepTurning) => {
      const rig = await simulateRig({ keepTurning, mappings: [PAD] })
      rig.play('90 01 7F', 0.5)
      turn(rig, 74, [20, 70], 1)
      rig.wait(3)
      turn(rig, 71, [0, 40], 0.5)
      turn(rig, 74, [71, 120], 1)
      rig.wait(1)
      expect([rig.engine.live.turning.held, rig.phase()]).toEqual([true, 'empty'])
      rig.play('80 01 00', 20)
      expect(lanes(rig).map(({ settings }) => Number(settings.length.toFixed(6)))).toEqual([7, 7])
      for (const time of [1.01, 3, 5.51, 6.5]) expect(valueAt(rig, time + 14)).toBe(valueAt(rig, time))
      expect(valueAt(rig, 4.755 + 14, 71)).toBe(valueAt(rig, 4.755, 71))
      turn(rig, 70, [0, 40, 0], 1)
      rig.wait(1)
      expect(lanes(rig)).toHaveLength(keepTurning ? 3 : 2)
    },
  )

  test.each([-0.1, 0.1])('let go %f s off the bar, it is one bar', async (error) => {
    const rig = await overFourBars({ mappings: [PAD] })
    rig.play('90 01 7F', 0.2)
    turn(rig, 74, [20, 120], 1)
    rig.wait(0.8 + error)
    rig.play('80 01 00', 1)
    expect(lanes(rig)[1].settings.length).toBe(4)
  })

  test('loops nothing if no knob was turned, or after Stop meanwhile', async () => {
    const rig = await overFourBars({ mappings: [PAD] })
    rig.play('90 01 7F, B0 4A 20, B0 4A 21, 80 01 00, 90 01 7F', 0.5)
    turn(rig, 74, [20, 120], 1)
    rig.command({ type: 'transport.stop' })
    rig.play('80 01 00', 3)
    expect([lanes(rig).length, rig.engine.clock.running]).toEqual([1, false])
  })

  test('is let go when its controller is unplugged', async () => {
    const rig = await simulateRig({ mappings: [PAD] })
    rig.play('90 01 7F', 0.5)
    rig.plug([])
    expect(rig.engine.live.turning.held).toBe(false)
  })
})

describe('when a knob’s loop ends, the knob goes back to where it was before', () => {
  const DIP = [...count(-1, -57), ...count(-57, -1)]
  const level = (rig: Rig) => rig.engine.channelValue(LEVEL.name)

  test.each([
    { type: 'undo' },
    { type: 'transport.stop' },
    { type: 'slot.stop' },
    { type: 'lane.clear', lane: 'channel:bass.level' },
  ])('by $type at the bottom of a dip', async (command) => {
    const rig = await simulateRig(ON)
    drag(rig, LEVEL, DIP, 2)
    rig.wait(1)
    expect(level(rig)).toBeLessThan(-50)
    rig.command(command)
    rig.wait(0.02)
    expect([level(rig), rig.engine.set.channels[LEVEL.name]]).toEqual([0, 0])
  })

  test('also after one movement has replaced another, and after Stop and Play', async () => {
    const rig = await simulateRig(ON)
    for (let movement = 0; movement < 2; movement++) {
      drag(rig, LEVEL, DIP, 2)
      rig.wait(1)
    }
    for (const type of ['transport.stop', 'transport.play', 'slot.clear']) {
      rig.command({ type })
      rig.wait(0.7)
    }
    expect(level(rig)).toBe(0)
  })

  test('but not into a set that is opened meanwhile', async () => {
    const rig = await simulateRig(ON)
    drag(rig, LEVEL, DIP, 2)
    rig.engine.open({ ...emptySet(), channels: { [LEVEL.name]: -6 } })
    rig.wait(1)
    expect([level(rig), rig.engine.set.channels[LEVEL.name]]).toEqual([-6, -6])
  })

  test('but not while the loop only starts afresh', async () => {
    const rig = await simulateRig(ON)
    rig.play('B0 4A 7F', 1)
    turn(rig, 74, [10, 40, 10], 1)
    rig.wait(1)
    rig.take()
    for (const settings of [{ direction: 'reverse' }, { speed: 2 }, { sync: 4 }]) {
      rig.command({ type: 'slot.update', settings })
      rig.wait(1)
    }
    expect(Math.max(...points(rig).map(({ value }) => value))).toBe(40)
    rig.command({ type: 'transport.stop' })
    rig.wait(0.02)
    expect(points(rig).at(-1).value).toBe(127)
  })
})

describe('with a stopped slot selected', () => {
  async function withScenes() {
    const rig = await overFourBars()
    rig.command({ type: 'scene.add' })
    rig.command({ type: 'scene.add' })
    rig.command({ type: 'scene.launch', scene: 1 })
    rig.command({ type: 'slot.duplicate', to: 2 })
    rig.command({ type: 'slot.stop', slot: 2 })
    rig.command({ type: 'slot.select', slot: 2 })
    rig.play('B0 4A 40', 3)
    return rig
  }
  const usedSlots = (rig: Rig) => rig.engine.set.slots.filter(({ pattern }) => pattern).length

  test('the knob plays on when the present scene is launched again', async () => {
    const rig = await withScenes()
    for (let round = 0; round < 14; round++) {
      turn(rig, 74, [20, 120, 20], 1.8)
      rig.wait(1)
      rig.command({ type: 'scene.launch', scene: 1 })
      rig.wait(2)
      expect(heard(rig, 3)).toEqual([20, 120])
    }
    expect(usedSlots(rig)).toBe(3)
  })

  test('another scene sends it back, and its next movement takes the same slot', async () => {
    const rig = await withScenes()
    for (const scene of [2, 1, 2]) {
      turn(rig, 74, [20, 120, 20], 1.8)
      rig.wait(1)
      expect(heard(rig, 3)).toEqual([20, 120])
      rig.command({ type: 'scene.launch', scene })
      rig.wait(2.1)
      expect(heard(rig, 3)).toEqual([64, 64])
    }
    expect(usedSlots(rig)).toBe(3)
  })
})
