import { describe, expect, test } from 'vitest'
import { simulate } from '../support/engine'
import {
  exported,
  freeLoop,
  note,
  on,
  onsets,
  perform,
  pitches,
  reopened,
  syncedLoop,
  update,
} from './playing'

describe('a loop that was begun over the second bar of another', () => {
  /** C and then G in slot 1; in slot 2, B over the G and then E over the C. */
  const loops = async () =>
    perform(await syncedLoop([...note(0, 1, '30'), ...note(2, 1, '37')], 3.9), [
      [5, update({ sync: 4 }, 2)],
      [5, on('slot.record', 2)],
      ...note(6, 1, '47'),
      ...note(8, 1, '40'),
      [9.9, 'slot.record'],
      [11, 'scene.add'],
    ])
  const together = (start) => [
    [start, '30'],
    [start, '40'],
    [start + 2, '37'],
    [start + 2, '47'],
  ]

  test('lies there after Stop and Play', async () => {
    const sim = perform(await loops(), [
      [11.3, 'transport.stop'],
      [20, 'transport.play'],
    ])
    expect(pitches(sim.heard(12, 23))).toEqual(together(20))
  })

  test('after saving and opening, and in the export', async () => {
    const sim = await loops()
    expect(pitches(perform(await reopened(sim), [[0, 'transport.play']]).heard(0, 3))).toEqual(together(0))
    expect(pitches(await exported(sim, 4))).toEqual(together(0))
    expect(pitches(await exported(sim, 4, { kind: 'scene', scene: 1 }))).toEqual(together(0))
  })

  test('when their scene is launched, from silence or with the other playing', async () => {
    const launch = { type: 'scene.launch', scene: 1 }
    const sim = perform(await loops(), [
      [11.5, on('slot.stop', 1)],
      [11.5, on('slot.stop', 2)],
      [13, launch],
      [17.5, on('slot.stop', 2)],
      [19, launch],
    ])
    expect(pitches(sim.heard(12, 17))).toEqual(together(14))
    expect(pitches(sim.heard(20, 23))).toEqual([
      [20, '37'],
      [20, '47'],
      [22, '30'],
      [22, '40'],
    ])
  })

  test('begins at its top once it is alone, and when it is exported alone', async () => {
    const sim = await loops()
    expect(pitches(await exported(sim, 4, { kind: 'slot', slot: 2 }))[0]).toEqual([0, '47'])
    perform(sim, [
      [12, 'transport.stop'],
      [13, on('slot.stop', 1)],
      [20, 'transport.play'],
    ])
    expect(pitches(sim.heard(13, 21))).toEqual([[20, '47']])
  })

  test('a scene does not apply the old loop’s place to a new take', async () => {
    const sim = perform(await loops(), [
      [11.5, on('slot.record', 2)],
      ...note(12, 1, '50'),
      [15.9, 'slot.record'],
      [17, 'transport.stop'],
    ])
    expect(pitches(await exported(sim, 2, { kind: 'scene', scene: 1 }))).toEqual([
      [0, '30'],
      [0, '50'],
    ])
  })

  test('a long note that Play finds half over still sounds', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1, '30'), 3.9), [
      [5, update({ sync: 4 }, 2)],
      [5, on('slot.record', 2)],
      ...note(6, 3.5, '47'),
      [9.9, 'slot.record'],
      [11, 'transport.stop'],
      [20, 'transport.play'],
    ])
    expect(sim.heard(20, 21.9, 'slot 2')).toEqual([
      [20, '90 47 64'],
      [21.5, '80 47 00'],
    ])
  })
})

test('against a drum machine, a loop keeps its bar in the song', async () => {
  const midi = {
    ...(await simulate()).engine.set.midi,
    outputs: [{ port: 'Drums', offsetMs: 0, sendClock: true }],
  }
  const sim = perform(await simulate({ midi }), [
    [0, update({ sync: 4 })],
    [0, 'slot.record'],
    ...note(2, 0.1),
    [5.9, 'slot.record'],
    [7, 'transport.stop'],
    [20, 'transport.play'],
  ])
  expect(onsets(sim.heard(20, 25))).toEqual([22])
})

test('of two loops on one control, the one that was heard is heard again', async () => {
  const sim = perform(await simulate(), [
    [0, on('slot.record', 2)],
    [0, 'B0 4A 22'],
    [1, on('slot.record', 1)],
    [2, 'B0 4A 11'],
    [3, 'slot.record'],
  ])
  const copy = perform(await reopened(sim), [[0, 'transport.play']])
  expect(copy.heard(0.1, 2.5)).toEqual([
    [1, 'B0 4A 11'],
    [2, 'B0 4A 11'],
  ])
})

test('playing, phase and overdub travel with a loop that is moved, both ways', async () => {
  const sim = perform(await freeLoop(note(0, 0.1), 1), [
    [1.3, on('slot.record', 2)],
    ...note(1.3, 0.1, '50'),
    [3, 'slot.record'],
    [3.1, on('slot.overdub', 1)],
    [3.2, 'B0 4A 11'],
    [3.4, { type: 'slot.move', slot: 1, to: 2 }],
  ])
  expect([sim.phase(1), sim.phase(2), sim.engine.set.selectedSlot]).toEqual(['playing', 'overdubbing', 2])
  perform(sim, [[4.2, 'undo'], ...note(4.5, 0.1, '43')])
  expect([sim.phase(1), sim.phase(2), sim.engine.set.selectedSlot]).toEqual(['overdubbing', 'playing', 1])
  expect(pitches(sim.heard(4.6, 6.6, 'slot 1'))).toEqual([
    [5, '3C'],
    [5.5, '43'],
    [6, '3C'],
    [6.5, '43'],
  ])
  expect(onsets(sim.heard(4.6, 6.6, 'slot 2'))).toEqual([4.7, 6.4])
})
