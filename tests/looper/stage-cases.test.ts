import { describe, expect, test } from 'vitest'
import { readDocument } from '../../src/core/formats/open'
import { writeSet } from '../../src/core/formats/native/set-file'
import { simulate } from '../support/engine'
import {
  freeLoop,
  inOrder,
  lastByte,
  note,
  onsets,
  perform,
  shifted,
  sweep,
  syncedLoop,
  update,
} from './playing'

describe('a note that is held while the loop closes', () => {
  test.each(['80 3C 00', '90 3C 00', '80 3C 25'])('keeps its length, and ends with %s', async (release) => {
    const sim = await freeLoop(
      [
        [0, 'B0 01 05'],
        [0.8, '90 3C 64'],
      ],
      1,
    )
    sim.midi(1.2, release)
    const notes = sim.heard(1, 4.5).filter(([, message]) => message.includes('3C'))
    expect(notes).toEqual(
      [1, 2, 3].flatMap((pass) =>
        shifted(
          [
            [0.8, '90 3C 64'],
            [1.2, release],
          ],
          pass,
        ),
      ),
    )
  })

  test('has one release for each note-on, even if it is longer than the loop', async () => {
    const sim = perform(await freeLoop([[0, '90 3C 64']], 1), [
      [1.2, '80 3C 00'],
      [4.5, 'slot.stop'],
    ])
    const all = sim.heard(0, 5, '').map(([, message]) => message)
    expect(onsets(sim.heard(0, 5))).toEqual([1, 2, 3, 4])
    expect(all.filter((message) => message === '80 3C 00')).toHaveLength(5)
    expect(all.at(-1)).toBe('80 3C 00')
  })
})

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

describe('a first note 20 ms ahead of the bar', () => {
  const notes = [1.98, 2.48, 2.98, 3.48].flatMap((time) => note(time, 0.1))
  const expected = Array.from({ length: 8 }, (_, index) => Number((3.98 + index / 2).toFixed(2)))

  test.each([3.7, 3.95])('is kept and equally spaced when the loop is closed at %s s', async (closeAt) => {
    expect(onsets((await syncedLoop(notes, closeAt)).heard(0, 7.9))).toEqual(expected)
  })

  test('and at a fixed length', async () => {
    expect(onsets((await syncedLoop(notes, null, { fixedLength: 4 })).heard(0, 7.9))).toEqual(expected)
  })

  test('and when the loop is closed after its time, where it is played at once', async () => {
    expect(onsets((await syncedLoop(notes, 4)).heard(0, 7.9))).toEqual([4, ...expected.slice(1)])
  })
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

test('every pass starts from the value that the control had, also after reopening', async () => {
  const sim = perform(await simulate(), [
    [0, 'B0 4A 20'],
    [1, 'slot.record'],
    ...note(1, 0.1),
    [1.5, 'B0 4A 40'],
    [1.6, 'B0 4A 60'],
    [2, 'slot.record'],
  ])
  const pass = [[0, 'B0 4A 20'], ...note(0, 0.1), [0.5, 'B0 4A 40'], [0.6, 'B0 4A 60']]
  expect(sim.heard(2, 4)).toEqual([...shifted(pass, 2), ...shifted(pass, 3)])

  const file = new TextEncoder().encode([...writeSet(sim.engine.set)].join(''))
  const reopened = await simulate(readDocument(file, 'set.knobloop').set)
  reopened.at(0, 'transport.play')
  expect(reopened.heard(0, 2)).toEqual([...pass, ...shifted(pass, 1)])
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

test('simultaneous messages of any kind replay in the order they were played, hours later too', async () => {
  const messages = [
    '90 3C 64',
    'B0 00 01',
    'C0 05',
    'E1 00 50',
    '91 3C 64',
    '80 3C 00',
    'D1 20',
    'B0 00 02',
    '81 3C 00',
  ]
  const sim = await freeLoop([[0, 'B0 01 00'], ...messages.map((message) => [0.5, message])], 7)
  for (const start of [7, 21_007])
    expect(sim.heard(start + 0.4, start + 0.6).map(([, message]) => message)).toEqual(messages)
})
