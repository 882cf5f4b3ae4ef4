import { describe, expect, test } from 'vitest'
import { writeSet } from '../../src/core/formats/native/set-file'
import { readDocument } from '../../src/core/formats/open'
import { simulate } from '../support/engine'
import { BASS, exported, freeLoop, note, on, perform, shifted, update } from './playing'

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

test('a take starts from the value that its own receiver had', async () => {
  const sim = perform(await simulate(), [
    [0, update({ destination: BASS }, 2)],
    [0, on('slot.select', 2)],
    [0, 'B0 4A 22'],
    [1, on('slot.select', 1)],
    [1, 'B0 4A 11'],
    [2, on('slot.record', 2)],
    ...note(2, 0.1),
    [2.5, 'B0 4A 33'],
    [3, 'slot.record'],
  ])
  expect(sim.pattern(2).lanes[1].initial).toBe(0x22)
})

test('a pedal that is down for a whole take is in the loop', async () => {
  const sim = perform(await simulate(), [
    [0, 'B0 40 7F'],
    [1, 'slot.record'],
    ...note(1, 0.1),
    [2, 'slot.record'],
    [2.5, 'B0 40 00'],
  ])
  expect(await exported(sim, 0.5)).toContainEqual([0, 'B0 40 7F'])
})

describe.each([
  ['bend', 'E0 7F 7F', 'E0 00 50', 'E0 00 40'],
  ['sustain', 'B0 40 7F', 'B0 40 50', 'B0 40 00'],
])('another loop’s %s', (_, full, some, rest) => {
  test.each([
    ['another instrument', { destination: BASS }],
    ['the same one', {}],
  ])('is not baked into a take on %s', async (_, settings) => {
    const sim = perform(
      await freeLoop(
        [
          [0, full],
          [1.9, rest],
        ],
        2,
      ),
      [
        [2, update(settings, 2)],
        [2, on('slot.record', 2)],
        ...note(2.2, 0.1),
        [2.7, some],
        [2.9, rest],
        [3.2, 'slot.record'],
        [3.2, on('slot.stop', 1)],
      ],
    )
    expect(sim.heard(4.2, 5.2, 'slot 2').filter(([, message]) => !message.includes('3C'))).toEqual([
      [4.7, some],
      [4.9, rest],
    ])
  })
})
