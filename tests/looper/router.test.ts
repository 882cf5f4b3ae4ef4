import { describe, expect, test } from 'vitest'
import { simulate } from '../support/engine'
import {
  CUTOFF,
  exported,
  freeLoop,
  inOrder,
  lastByte,
  note,
  on,
  perform,
  reopened,
  shifted,
  sweep,
  syncedLoop,
  update,
} from './playing'

const largestStep = (values) =>
  Math.max(...values.slice(1).map((value, index) => Math.abs(value - values[index])))

describe('a live note', () => {
  test('sounds on while the loop wraps and stops', async () => {
    const sim = perform(await freeLoop(note(0, 0.5), 1), [
      [1.7, '90 40 64'],
      [2.2, 'slot.stop'],
      [3, 'transport.stop'],
      [4, '80 40 00'],
    ])
    expect(sim.heard(1.6, 5, '')).toEqual([
      [1.7, '90 40 64'],
      [2, '90 3C 64'],
      [2.2, '80 3C 00'],
      [4, '80 40 00'],
    ])
  })

  test('that the loop also plays ends when the last lets go', async () => {
    const sim = perform(await freeLoop(note(0, 0.5), 1), [
      [1.2, '90 3C 50'],
      [1.8, '80 3C 00'],
      [2.1, '90 3C 50'],
      [2.2, '80 3C 00'],
    ])
    const releases = sim.heard(1, 3, '').filter(([, message]) => message.startsWith('8'))
    expect(releases.map(([time]) => time)).toEqual([1.8, 1.8, 2.5, 2.5])
  })

  test('is released where it began, after another slot is selected', async () => {
    const sim = perform(await simulate(), [
      [0, update({ destination: { kind: 'instrument', instrument: 'pad' } }, 2)],
      [0, '90 3C 64'],
      [0, 'B0 40 7F'],
      [1, { type: 'slot.select', slot: 2 }],
      [2, '80 3C 00'],
      [2, 'B0 40 00'],
    ])
    const onKeys = sim.events.filter((event) => event.to?.instrument === 'keys').map((event) => event.bytes)
    expect(onKeys.slice(2)).toEqual([
      [0x80, 60, 0],
      [0xb0, 64, 0],
    ])
  })
})

test('a loop and its copy let go of a drone before they strike it again', async () => {
  const sim = await syncedLoop(note(0, 2.5), null, { fixedLength: 4 })
  perform(sim, [
    [2.6, 'slot.duplicate'],
    [2.6, on('slot.play', 2)],
  ])
  expect(sim.heard(7, 9).map(([, message]) => message[0])).toEqual(['8', '8', '9', '9'])
})

describe('pedals and bend', () => {
  const press = (time) => [
    [time, 'B0 40 7F'],
    [time + 0.3, 'B0 40 00'],
  ]

  test('every press is kept, and stopping in mid-press lifts the pedal', async () => {
    const sim = await freeLoop([...press(0), ...press(0.5)], 2)
    perform(sim, [[2.9, 'slot.overdub'], ...press(3.2), [3.8, 'slot.overdub'], [7.3, 'slot.stop']])
    expect(sim.heard(4, 6)).toEqual(shifted([...press(0), ...press(0.5), ...press(1.2)], 4))
    expect(sim.heard(7, 9)).toEqual([
      [7.2, 'B0 40 7F'],
      [7.3, 'B0 40 00'],
    ])
  })

  test('a loop does not lift the pedal from under a foot', async () => {
    const sim = perform(await freeLoop(press(0), 1), [
      [1.1, 'B0 40 7F'],
      [1.6, 'B0 40 00'],
    ])
    expect(sim.heard(1, 2, '').filter((event) => lastByte(event) === 0)).toEqual([[1.6, 'B0 40 00']])
  })

  test.each(['slot.stop', 'slot.clear', 'transport.stop', 'undo', update({ muted: true })])(
    'bend returns to centre on %j',
    async (command) => {
      const sim = await freeLoop(
        [
          [0, 'E0 00 50'],
          [0.8, 'E0 00 40'],
        ],
        1,
      )
      sim.at(1.5, command)
      expect(sim.heard(1, 3)).toEqual([
        [1, 'E0 00 50'],
        [1.5, 'E0 00 40'],
      ])
    },
  )
})

describe('a hand on a control that a loop sweeps', () => {
  const hand = Array.from({ length: 11 }, (_, index) => [3.51 + index / 10, 'B0 4A 10'])

  test('has it alone, and then the loop glides back', async () => {
    const sim = perform(await freeLoop(sweep(0, 128), 3), hand)
    expect(sim.heard(3.51, 5.01)).toEqual([])
    const glide = sim.heard(5.01, 5.4).map(lastByte)
    expect(glide[0]).toBeLessThan(0x10 + 8)
    expect(
      Math.max(...glide.slice(1).map((value, index) => Math.abs(value - glide[index]))),
    ).toBeLessThanOrEqual(6)
    expect(sim.heard(5.3, 6)).toEqual(shifted(sweep(0, 128).slice(115), 3))
  })

  test('replaces just that span in overdub', async () => {
    const sim = await freeLoop(inOrder(sweep(0, 128), [[1, 'B0 47 33']]), 3)
    perform(sim, [[3.1, 'slot.overdub'], ...hand, [5.9, 'slot.overdub']])
    const cutoff = (start, end) => sim.heard(start, end).filter(([, message]) => message.startsWith('B0 4A'))
    expect(cutoff(6, 6.51)).toEqual(shifted(sweep(0, 26), 6))
    expect(cutoff(6.51, 6.52)).toEqual([[6.51, 'B0 4A 10']])
    expect(new Set(cutoff(6.51, 7.515).map(lastByte))).toEqual(new Set([0x10]))
    expect(cutoff(7.6, 9)).toEqual(shifted(sweep(0, 128).slice(80), 6))
    expect(sim.heard(7, 7.001)).toContainEqual([7, 'B0 47 33'])
  })

  test('keeps it for as long as the pointer is down', async () => {
    const sim = await freeLoop(sweep(0, 128), 3)
    const target = { kind: 'cc', midiChannel: 1, number: 74 }
    perform(sim, [
      [3.11, { type: 'hand.control', target, value: 9, held: true }],
      [5, 'hand.release'],
    ])
    expect(sim.heard(3.11, 5)).toEqual([])
    expect(sim.heard(5, 6).length).toBeGreaterThan(10)
  })
})

test('of two slots on one control the later is heard alone, and the other glides back when it stops', async () => {
  const sim = await freeLoop(sweep(0, 50), 1)
  perform(sim, [
    [1, { type: 'slot.record', slot: 2 }],
    [1.1, 'B0 4A 70'],
    [1.4, 'B0 4A 7F'],
    [1.7, 'slot.record'],
    [4, 'slot.stop'],
  ])
  expect(sim.heard(1.7, 4, 'slot 1')).toEqual([])
  expect(sim.heard(1.7, 2.4, 'slot 2').map(lastByte)).toEqual([0x70, 0x7f, 0x70])
  const back = sim.heard(4, 4.9, 'slot 1').map(lastByte)
  expect(largestStep([0x7f, ...back])).toBeLessThan(9)
  expect(back.at(-1)).toBe(44)
})

describe('where a stopped loop left a control', () => {
  const turn = (time, value) => [time, { type: 'hand.control', target: CUTOFF, value }]

  test('is where a parameter is in the file and the export', async () => {
    const sim = perform(await freeLoop([turn(0, 200), turn(0.5, 8000)], 1), [[2.2, 'slot.stop']])
    expect((await reopened(sim)).engine.soundState().values).toEqual({ 'bass.cutoff': 200 })
  })

  test('is where an instrument’s MIDI control is, too', async () => {
    const sim = perform(
      await freeLoop(
        [
          [0, 'B0 4A 10'],
          [0.5, 'B0 4A 70'],
        ],
        1,
      ),
      [[1, on('slot.record', 2)], ...note(1.2, 0.1), [2.2, 'slot.record'], [2.3, on('slot.stop', 1)]],
    )
    expect((await exported(sim, 0.5)).slice(0, 2)).toEqual([
      [0, 'B0 4A 10'],
      [0, '90 3C 64'],
    ])
  })
})
