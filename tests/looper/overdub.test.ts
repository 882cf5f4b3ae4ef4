import { describe, expect, test } from 'vitest'
import { DIRECTIONS } from '../../src/core/model/pattern/motion'
import { applyPatch } from '../../src/core/model/set/patch'
import { round } from '../support/engine'
import { difference, listen } from './listener'
import { byte, dense, freeLoop, inOrder, looping, note, onsets, perform, shifted, update } from './playing'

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
