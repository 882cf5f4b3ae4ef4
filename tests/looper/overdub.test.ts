import { describe, expect, test } from 'vitest'
import { DIRECTIONS } from '../../src/core/model/pattern/motion'
import { applyPatch } from '../../src/core/model/set/patch'
import { seededRandom } from '../midi/random'
import { round } from '../support/engine'
import { difference, listen } from './listener'
import {
  byte,
  dense,
  freeLoop,
  inOrder,
  lastByte,
  looping,
  note,
  onsets,
  perform,
  shifted,
  update,
} from './playing'

const steps = [
  [0, 'B0 4A 10'],
  [0.5, 'B0 4A 50'],
]

describe.each([
  ['at half speed', { speed: 0.5 }, 4],
  ['in reverse', { direction: 'reverse' }, 2],
  ['in reverse at double speed', { direction: 'reverse', speed: 2 }, 1],
  ['in ping-pong', { direction: 'pingPong' }, 4],
])('an overdub %s', (_, settings, period) => {
  test('returns where it was heard, and the length stays', async () => {
    const sim = await freeLoop([...note(0, 0.1), [1, 'B0 4A 05']], 2)
    const played = inOrder(note(0.3, 0.25, '43'), [
      [0.4, 'B0 4A 50'],
      [0.45, 'B0 4A 51'],
      [0.5, 'B0 4A 52'],
    ])
    const start = 2 + period
    perform(sim, [
      [2, update(settings)],
      [start, 'slot.overdub'],
      ...shifted(played, start),
      [start + 0.9, 'slot.overdub'],
    ])
    expect(sim.heard(start + period + 0.25, start + period + 0.56)).toEqual(
      expect.arrayContaining(shifted(played, start + period)),
    )
    expect(sim.pattern().length).toBe(2)
  })
})

test('a control that is new in an overdub stays where the hand left it', async () => {
  const sim = perform(await freeLoop(note(0, 0.1), 2), [
    [2, 'B0 4A 05'],
    [2.6, 'slot.overdub'],
    [3, 'B0 4A 20'],
    [3.1, 'B0 4A 30'],
    [3.9, 'slot.overdub'],
  ])
  expect(sim.heard(3.2, 6.01).filter(([, message]) => message.startsWith('B'))).toEqual([
    [4, 'B0 4A 05'],
    [5, 'B0 4A 20'],
    [5.1, 'B0 4A 30'],
    [6, 'B0 4A 05'],
  ])
})

test('a stroke across the end of the loop is kept on both sides', async () => {
  const sim = perform(await freeLoop(steps, 2), [
    [3, 'slot.overdub'],
    [3.8, 'B0 4A 70'],
    [4.2, 'B0 4A 71'],
    [5, 'slot.overdub'],
  ])
  expect(sim.heard(5.7, 6.205)).toEqual([
    [5.8, 'B0 4A 70'],
    [6, 'B0 4A 70'],
    [6.2, 'B0 4A 71'],
  ])
})

/** CC 74 from 10 to 100, in ten steps. */
const rise = (start, seconds) =>
  Array.from({ length: 10 }, (_, step) => [start + (seconds * step) / 9, `B0 4A ${byte(10 + 10 * step)}`])

/** The values that CC 74 takes, whoever moves it, without repeats. */
function valuesOf(sim, start, end) {
  const values = sim.heard(0, end, '').filter(([, message]) => message.startsWith('B0 4A'))
  return values
    .slice(values.findLastIndex(([time]) => time <= start))
    .map(lastByte)
    .filter((value, index, all) => value !== all[index - 1])
}

describe('a new control that is turned across the end of the loop', () => {
  test.each(['forward', 'reverse'])(
    'holds its last value until its first move comes round, %s',
    async (direction) => {
      const random = seededRandom(11)
      for (let run = 0; run < 8; run++) {
        const start = 3.65 + 0.3 * random()
        const sim = perform(await freeLoop(note(0, 0.1), 2), [
          [2, update({ direction })],
          ...(run % 2 ? [[2, 'B0 4A 05']] : []),
          [3, 'slot.overdub'],
          ...rise(start, 0.4),
          [run % 4 < 2 ? start + 0.45 : 7, 'slot.overdub'],
        ])
        expect(valuesOf(sim, start + 0.41, start + 1.99)).toEqual([100])
        expect(valuesOf(sim, start + 5.99, start + 7.99)).toEqual([
          100, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100,
        ])
      }
    },
  )

  test('holds it too if it was first turned earlier in that pass', async () => {
    const sim = perform(await freeLoop(note(0, 0.1), 2), [
      [2, 'B0 4A 05'],
      [2.6, 'slot.overdub'],
      [3, 'B0 4A 07'],
      ...rise(3.8, 0.4),
      [6, 'slot.overdub'],
    ])
    expect([valuesOf(sim, 6.21, 6.99), valuesOf(sim, 7.01, 7.7)]).toEqual([[100], [7]])
  })

  test('holds it in ping-pong for the rest of the way back', async () => {
    const sim = perform(await freeLoop(note(0, 0.1), 2), [
      [2, update({ direction: 'pingPong' })],
      [2, 'B0 4A 05'],
      [3, 'slot.overdub'],
      ...rise(3.9, 0.4),
      [6, 'slot.overdub'],
    ])
    expect(valuesOf(sim, 8.31, 9.99)).toEqual([100])
  })
})

describe('a knob that is overdubbed down to 0 over a high curve', () => {
  const high = Array.from({ length: 40 }, (_, step) => [step / 20, `B0 4A ${byte(120 + (step % 2))}`])
  async function heldDown(settings, steps = []) {
    return perform(await freeLoop(high, 2), [
      [2, update(settings)],
      [4, 'slot.overdub'],
      [4.2, 'B0 4A 40'],
      [4.3, 'B0 4A 00'],
      ...steps,
    ])
  }
  const LATCH = { overdubMode: 'latch' }

  test('returns to the curve with Touch', async () => {
    const sim = await heldDown({}, [[5.5, 'slot.overdub']])
    expect(Math.min(...valuesOf(sim, 6.4, 8))).toBe(120)
  })

  test.each([
    ['forward', 2],
    ['reverse', 2],
    ['pingPong', 4],
  ])(
    'stays there with Latch until the overdub ends, and comes back as it was heard, %s',
    async (direction, period) => {
      const sim = await heldDown({ ...LATCH, direction }, [[5.5, 'slot.overdub']])
      for (const pass of [0, 2 * period]) {
        expect(valuesOf(sim, pass + 4.21, pass + 5.5)).toEqual([64, 0])
        expect(Math.min(...valuesOf(sim, pass + 5.59, pass + 5.99))).toBe(120)
      }
    },
  )

  test('is not sent again and again while it is latched, even as a pair of bytes', async () => {
    const pair = (time, value) => [
      [time, `B0 01 ${value}`],
      [time + 0.001, `B0 21 ${value}`],
    ]
    const sim = perform(await freeLoop([...pair(0, '70'), ...pair(1, '71')], 2), [
      [2, update(LATCH)],
      [2.1, 'slot.overdub'],
      ...pair(2.2, '02'),
    ])
    expect(sim.heard(3, 9)).toEqual([])
  })

  test('replaces the whole curve if it is left, and Undo brings back each pass that changed it', async () => {
    const sim = await heldDown(LATCH)
    expect(valuesOf(sim, 4.31, 30)).toEqual([0])
    sim.at(30, 'slot.overdub')
    expect(valuesOf(sim, 30, 34)).toEqual([0])
    sim.at(34, 'undo')
    expect(valuesOf(sim, 36.19, 37.9).slice(-3)).toEqual([120, 64, 0])
    sim.at(38, 'undo')
    expect(Math.min(...valuesOf(sim, 40, 42))).toBe(120)
  })

  test.each([
    ['Touch is chosen again', update({ overdubMode: 'touch' })],
    ['it is undone', 'undo'],
    ['the transport starts again', 'transport.play'],
  ])('is let go when %s', async (_, command) => {
    const sim = await heldDown(LATCH, [[5, command]])
    expect(Math.min(...valuesOf(sim, 5.1, 5.15))).toBe(120)
  })

  test('latches, but a bend does not, and Undo passes over the choice', async () => {
    const sim = perform(await freeLoop([...note(0, 0.1), [1.5, 'E0 00 60'], [1.6, 'E0 00 40']], 2), [
      [2, update(LATCH)],
    ])
    expect(sim.engine.live.history.undo).toBe('Record')
    perform(sim, [
      [2, 'slot.overdub'],
      [2.2, 'E0 00 20'],
      [2.3, 'E0 00 40'],
    ])
    expect(sim.heard(3, 6).filter(([, message]) => message === 'E0 00 60')).toHaveLength(2)
  })
})

describe('an overdub on large lanes', () => {
  const played = [
    [1, 'slot.overdub'],
    ...note(1.5, 0.1, '70'),
    [2, 'B0 4A 7F'],
    [2.1, 'B0 4A 7F'],
    [4, 'B0 4A 7E'],
    ...note(5, 0.1, '70'),
  ]
  const overdubbed = ({ lanes: [notes] }) =>
    [...notes.times.filter((_, index) => notes.pitches[index] === 0x70)].map((time) => round(time))

  test('reaches the set by itself, in patches that are small and exact', async () => {
    const sim = await looping(dense(100_000, 400))
    let mirror = sim.engine.set
    const steps = [...played]
    for (let time = 0; time < 20; time += 1 / 30) {
      while (steps[0]?.[0] <= time) perform(sim, [steps.shift()])
      sim.until(time)
      const patch = sim.engine.takeUpdate()?.set ?? {}
      const splices = patch.slots?.[0].pattern?.lanes.flatMap(({ change }) =>
        Object.values(change?.splices ?? {}),
      )
      for (const { middle } of splices ?? []) expect(middle.length).toBeLessThan(2000)
      mirror = applyPatch(mirror, patch)
    }
    const { pattern } = mirror.slots[0]
    expect(overdubbed(pattern)).toEqual([1.5, 5])
    expect(
      Buffer.from(pattern.lanes[1].values.buffer).equals(Buffer.from(sim.pattern().lanes[1].values.buffer)),
    ).toBe(true)
    // The hand rested between its two strokes, so the old curve is still there.
    expect(pattern.lanes[1].times.filter((time) => time > 2.5 && time < 3.5).length).toBeGreaterThan(240)
  })

  /** For `seconds`, a note each second and a knob that moves for 1.2 s in every two. */
  function busyHands(start, seconds) {
    const moves = Array.from({ length: seconds * 10 }, (_, n) => [
      start + n / 10 + 0.013,
      `B0 4A ${byte(n % 128)}`,
    ])
    const notes = Array.from({ length: seconds }, (_, n) => note(start + n + 0.25, 0.1, '70'))
    return inOrder(
      [[start, 'slot.overdub']],
      moves.filter((_, n) => n % 20 < 12),
      ...notes,
    )
  }

  test('is in the updates, and so in the journal, within 0.6 s', async () => {
    const sim = await looping(dense(60_000, 400))
    let journalled = sim.engine.set
    const steps = busyHands(1, 6)
    for (let frame = 1; frame <= 7 * 20; frame++) {
      const time = frame / 20
      while (steps[0]?.[0] <= time) perform(sim, [steps.shift()])
      sim.until(time)
      journalled = applyPatch(journalled, sim.engine.takeUpdate()?.set ?? {})
      // The last note began 0.7 s ago, and lasted 0.1 s.
      if (frame % 20 === 19 && time > 1)
        expect(overdubbed(journalled.slots[0].pattern)).toContain(round(time - 0.7))
    }
    expect(overdubbed(journalled.slots[0].pattern)).toHaveLength(6)
  })

  test.each(DIRECTIONS.filter((direction) => direction !== 'oneShot'))(
    'comes round %s just as if each move had been written at once',
    async (direction) => {
      const pattern = dense(10_000, 40)
      const [waited, atOnce] = await Promise.all([
        looping(pattern, { direction }),
        looping(pattern, { direction }),
      ])
      for (const step of busyHands(25, 14)) {
        perform(waited, [step])
        perform(atOnce, [step]).engine.flush()
      }
      const start = direction === 'pingPong' ? 40.5 : 64.5
      const [heard, expected] = [waited, atOnce].map((sim) => {
        sim.until(start + 15)
        return listen(
          sim.events.filter(({ bytes }) => [0x4a, 0x70].includes(bytes?.[1])),
          start,
          15,
        )
      })
      expect(heard.notes.filter(({ name }) => name.includes('112'))).toHaveLength(14)
      expect(difference(expected, heard)).toBeNull()
    },
  )

  test('is whole whenever it is read, and is one step to undo', async () => {
    const pattern = dense(100_000, 400)
    const sim = perform(await looping(pattern), played)
    sim.until(5.11)
    expect(overdubbed(sim.pattern())).toEqual([1.5, 5])
    expect(perform(sim, [[8, 'undo']]).pattern()).toBe(pattern)
    expect(onsets(sim.heard(8, 9))).toHaveLength(250)
  })
})
