import { describe, expect, test } from 'vitest'
import { loadPattern } from '../support/engine'
import { freeLoop, note, on, onsets, perform, syncedLoop, update } from './playing'

describe('an overdub that is let go before the line', () => {
  const held = (time) => [
    [time, { type: 'slot.overdub', on: true }],
    [time + 0.1, { type: 'slot.overdub', on: false }],
  ]

  test('only starts a stopped slot', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1), 2), [[2.5, 'slot.stop'], ...held(3)])
    sim.until(5)
    expect(sim.phase()).toBe('playing')
  })

  test('only closes a take', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1), null), held(1.5))
    sim.until(5)
    expect(sim.phase()).toBe('playing')
  })
})

test.each([
  ['in it', [1, 2], ['playing', 'playing']],
  ['not in it', [2], ['stopped', 'playing']],
])('a load and a scene in one bar both happen, with the slot %s', async (_, slots, phases) => {
  const sim = perform(await freeLoop(note(0, 0.1), 1, { scenes: [{ name: 'A', slots }] }), [
    [1, on('slot.record', 2)],
    ...note(1.2, 0.1, '50'),
    [2, 'slot.record'],
    [3.2, 'slot.stop'],
  ])
  loadPattern(sim.engine, 1, sim.pattern(2))
  perform(sim, [[3.5, { type: 'scene.launch', scene: 1 }]]).until(5.1)
  expect([sim.pattern(1), sim.phase(1), sim.phase(2)]).toEqual([sim.pattern(2), ...phases])
})

describe.each(['inPhase', 'fromTop'])('a slot that starts %s, and is pressed after the line', (launch) => {
  const loop = () => syncedLoop([...note(0, 0.3), ...note(0.5, 0.1, '40')], 2, { launch })
  const stopped = async () => perform(await loop(), [[3, 'slot.stop']])

  test.each([0.005, 0.1, 0.125])('by %f s, plays its downbeat at once and is in place', async (late) => {
    const sim = perform(await stopped(), [[4 + late, 'slot.play']])
    expect(onsets(sim.heard(3, 6.1))).toEqual([4 + late, 4.5, 6])
  })

  test('by more than a quarter of a beat, waits for the next', async () => {
    expect(onsets(perform(await stopped(), [[4.13, 'slot.play']]).heard(3, 6.1))).toEqual([6])
  })

  test('is judged by the moment of the press, and by the beat rather than the second', async () => {
    const sim = perform(await stopped(), [[4, { type: 'transport.tempo', bpm: 60 }]])
    sim.until(4.27)
    sim.engine.clock.inputAge = 0.03
    sim.at(4.27, 'slot.play')
    expect(onsets(sim.heard(3, 5.1))).toEqual([4.27, 5])
  })

  test('while it plays, does not strike its downbeat twice', async () => {
    expect(perform(await loop(), [[4.1, 'slot.play']]).heard(3, 4.4)).toEqual([
      [4, '90 3C 64'],
      [4.3, '80 3C 00'],
    ])
  })
})

test('a pattern that is loaded just after the bar line comes at once', async () => {
  const sim = await syncedLoop(note(0, 0.3), 2)
  sim.until(4.1)
  loadPattern(sim.engine, 2, sim.pattern(1))
  expect(onsets(sim.heard(0, 6.1, 'slot 2'))).toEqual([4.1, 6])
})

describe('the time signature', () => {
  const metre = (beats, unit) => ({ type: 'set.update', fields: { signature: { beats, unit } } })

  test('counts for a take that was armed before it changed', async () => {
    const sim = await syncedLoop([[0.1, metre(3, 4)], ...note(1.5, 0.1), ...note(3, 0.1)], 4.45)
    sim.until(6)
    expect(sim.pattern().length).toBe(6)
  })

  test('counts for a launch that was waiting when it changed', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1), 2, { launch: 'fromTop' }), [
      [2.1, 'slot.stop'],
      [2.2, 'slot.play'],
      [2.3, metre(3, 4)],
    ])
    expect(onsets(sim.heard(2.1, 4.5))).toEqual([3])
  })

  test('agrees with the slots’ sync after each undo', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1), 2), [
      [3, metre(3, 4)],
      [4, metre(6, 8)],
    ])
    const undone = () => [perform(sim, [[5, 'undo']]).engine.set.signature, sim.engine.set.slots[0].sync]
    expect([undone(), undone()]).toEqual([
      [{ beats: 3, unit: 4 }, 3],
      [{ beats: 4, unit: 4 }, 4],
    ])
  })

  test.each([
    ['made free', [[3, update({ sync: 0 })]]],
    ['captured into', [[3, 'slot.clear'], ...note(6, 0.1), [7.9, 'slot.capture']]],
  ])('agrees with the sync of a slot that was %s before, and is undone by itself', async (_, steps) => {
    const sim = perform(await syncedLoop(note(0, 0.1), 2), [...steps, [9, metre(3, 4)], [9, metre(5, 4)]])
    const bars = [on('undo', 1), 'undo', 'undo', 'redo', 'redo'].map((step) => {
      const { signature, slots } = perform(sim, [[10, step]]).engine.set
      return `${signature.beats} ${slots[0].sync}`
    })
    expect(bars).toEqual(['5 5', '3 3', '4 4', '3 3', '5 5'])
  })
})
