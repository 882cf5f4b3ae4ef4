import { describe, expect, test } from 'vitest'
import { round } from '../support/engine'
import { CUTOFF, freeLoop, inOrder, lastByte, note, onsets, perform, sweep, update } from './playing'

const lane = 'cc:1:74'
const steps = [
  [0, 'B0 4A 10'],
  [0.5, 'B0 4A 50'],
]
const setLane = (settings, key = lane) => ({ type: 'lane.update', lane: key, settings })
const largestStep = (values) =>
  Math.max(...values.slice(1).map((value, index) => Math.abs(value - values[index])))

test('a change to one lane sends nothing for the others', async () => {
  const sim = await freeLoop(
    [
      [0, '90 3C 64'],
      [0.8, 'B0 4A 10'],
    ],
    1,
  )
  sim.midi(1.2, '80 3C 00')
  expect(sim.heard(1.1, 1.9)).toEqual([[1.8, 'B0 4A 10']])
})

describe('a lane', () => {
  test('can be muted and cleared', async () => {
    const sim = perform(await freeLoop(inOrder(steps, note(0.2, 0.1)), 1), [
      [1.25, setLane({ muted: true }, 'notes:1')],
      [2.1, { type: 'lane.clear', lane }],
    ])
    expect(sim.heard(1.21, 4)).toEqual([
      [1.25, '80 3C 00'],
      [1.5, 'B0 4A 50'],
      [2, 'B0 4A 10'],
    ])
  })

  test('has depth and offset', async () => {
    const sim = perform(await freeLoop(steps, 1), [[1.1, setLane({ depth: 0.5, offset: 10 / 127 })]])
    expect(sim.heard(2, 3).map(lastByte)).toEqual([0x10 + 10, 0x30 + 10])
  })

  test('is smoothed without being delayed', async () => {
    const sim = perform(await freeLoop(steps, 1), [[1.1, setLane({ smoothing: 0.2 })]])
    const heard = sim.heard(2, 3)
    expect(largestStep(heard.map(lastByte))).toBeLessThanOrEqual(4)
    expect(heard).toContainEqual([2.5, 'B0 4A 30'])
  })

  test('can close the jump at the seam', async () => {
    const sim = perform(await freeLoop(sweep(0, 100), 2), [[2.1, update({ closeSeam: true })]])
    expect(largestStep(sim.heard(3, 5).map(lastByte))).toBeLessThan(8)
  })

  test('can be given another target, in whose units it then plays', async () => {
    const sim = perform(
      await freeLoop(
        [
          [0, 'B0 4A 00'],
          [0.5, 'B0 4A 7F'],
        ],
        1,
      ),
      [[1.1, { type: 'lane.retarget', lane, target: { kind: 'channel', name: 'bass.resonance' } }]],
    )
    expect(sim.heard(1.2, 2.9)).toEqual([])
    expect(
      sim.events.filter((event) => event.channel === 'bass.resonance').map((event) => event.value),
    ).toEqual([0, 100, 0, 100])
  })

  test.each([
    [0.75, [3.25, 4, 4.75]],
    [1.25, [3.5, 4.75]],
  ])('drifts against the others at its own length of %s', async (length, expected) => {
    const sim = perform(await freeLoop(inOrder(note(0, 0.1), steps), 1), [
      [1.2, setLane({ length }, 'notes:1')],
    ])
    expect(onsets(sim.heard(3, 5))).toEqual(expected)
    expect(
      sim
        .heard(3, 5)
        .filter(([, message]) => message === 'B0 4A 10')
        .map(([time]) => time),
    ).toEqual([3, 4])
  })

  test('can be drawn and erased while it plays', async () => {
    const points = [
      { time: 0.6, value: 300 },
      { time: 0.4, value: 1.4 },
    ]
    const sim = perform(await freeLoop(steps, 1), [
      [1.1, { type: 'lane.draw', lane, points }],
      [2.1, { type: 'lane.erase', lane, start: 0.5, end: 1 }],
    ])
    expect(sim.heard(1.2, 3)).toEqual([
      [1.4, 'B0 4A 01'],
      [1.6, 'B0 4A 7F'],
      [2, 'B0 4A 10'],
      [2.4, 'B0 4A 01'],
    ])
  })

  test('releases a note that is moved while it sounds', async () => {
    const move = {
      type: 'lane.notes',
      lane: 'notes:1',
      remove: [{ time: 0, pitch: 60 }],
      add: [{ time: 0.5, duration: 0.25, pitch: 62, velocity: 90 }],
    }
    const sim = perform(await freeLoop(note(0, 0.3), 1), [[1.1, move]])
    expect(sim.heard(1.05, 2.4)).toEqual([
      [1.3, '80 3C 00'],
      [1.5, '90 3E 5A'],
      [1.75, '80 3E 00'],
    ])
  })

  test('can be added to an empty slot and drawn from nothing', async () => {
    const sim = perform(await freeLoop([], 0), [
      [0, { type: 'lane.add', target: CUTOFF }],
      [0, { type: 'lane.draw', lane: 'channel:bass.cutoff', points: [{ time: 1, value: 5000 }] }],
      [0, 'slot.play'],
    ])
    sim.until(3)
    expect(sim.events.filter((event) => event.value === 5000).map((event) => round(event.time))).toEqual([
      0.5, 2.5,
    ])
  })

  test('is refused a target that another lane has, and nothing changes', async () => {
    const sim = await freeLoop([...steps, [0.6, 'B0 47 01']], 1)
    const before = sim.pattern()
    expect(() =>
      sim.at(2, { type: 'lane.retarget', lane, target: { kind: 'cc', midiChannel: 1, number: 71 } }),
    ).toThrow(/already has a lane/)
    expect(sim.pattern()).toBe(before)
  })
})
