import { describe, expect, test } from 'vitest'
import { simulate } from '../support/engine'
import { freeLoop, inOrder, note, perform, syncedLoop, update } from './playing'

const messages = (heard) => heard.map(([, message]) => message)
/** A millisecond apart, as on a cable. */
const burst = (time, text) => text.split(', ').map((message, index) => [time + index / 1000, message])
const quavers = { quantise: { grid: 0.5, strength: 1, swing: 0 } }

describe.each([
  ['a 14-bit pair', 'B0 01 0A, B0 21 78', 'B0 01 0B, B0 21 05'],
  ['a pair that sends its low byte first', 'B0 21 78, B0 01 0A', 'B0 21 05, B0 01 0B'],
  ['an NRPN', 'B0 63 01, B0 62 02, B0 06 0A, B0 26 78', 'B0 63 01, B0 62 02, B0 06 0B, B0 26 05'],
  ['a bank and a program', 'B0 00 01, C0 05', 'B0 00 02, C0 06'],
])('%s', (_, first, second) => {
  const loop = () => freeLoop([...note(0, 0.1), ...burst(0.25, first), ...burst(0.5, second)], 1)
  const controls = (sim, start, end) =>
    messages(sim.heard(start, end))
      .filter((message) => !message.includes('3C'))
      .join(', ')

  test('keeps its order in reverse', async () => {
    const sim = perform(await loop(), [[2, update({ direction: 'reverse' })]])
    expect([controls(sim, 3.4, 3.6), controls(sim, 3.7, 3.8)]).toEqual([first, second])
  })

  test('keeps its order both ways in ping-pong', async () => {
    const sim = perform(await loop(), [[1.1, update({ direction: 'pingPong' })]])
    expect([controls(sim, 2.4, 2.6), controls(sim, 3.4, 3.6)]).toEqual([first, second])
  })

  test('is not parted by a window', async () => {
    const window = { start: 0.2505 + (first.split(',').length - 2) / 1000, end: 0.45 }
    const sim = perform(await loop(), [
      [1, 'slot.stop'],
      [1, { type: 'slot.window', window }],
      [2, 'slot.play'],
    ])
    expect(controls(sim, 2, 2.1)).toBe(first)
  })

  test('is muted, erased and cleared as one', async () => {
    const sim = await loop()
    const [, lane] = sim.pattern().lanes
    const key = [lane.target.kind, 1, lane.target.number].join(':')
    sim.at(1, { type: 'lane.update', lane: key, settings: { muted: true } })
    expect(controls(sim, 2, 3)).toBe('')
    sim.at(3, { type: 'lane.erase', lane: key, start: 0.4, end: lane.times[1] })
    expect(sim.pattern().lanes.map(({ times }) => times.length)).toEqual([1, 1, 1])
    expect(perform(sim, [[3, { type: 'lane.clear', lane: key }]]).pattern().lanes).toHaveLength(1)
  })
})

test('a pair that is overdubbed in reverse comes back in its order', async () => {
  const sim = perform(await freeLoop(note(0, 0.1), 1), [
    [1, update({ direction: 'reverse' })],
    [2, 'slot.overdub'],
    ...burst(2.3, 'B0 01 0A, B0 21 78'),
    ...burst(2.4, 'B0 01 0B, B0 21 05'),
    [2.95, 'slot.overdub'],
  ])
  expect(messages(sim.heard(4.35, 4.45))).toEqual(['B0 01 0B', 'B0 21 05'])
})

test('two knobs that happen to use CC 1 and CC 33 stay apart', async () => {
  const sim = await freeLoop(
    [
      [0, 'B0 01 10'],
      [0.5, 'B0 21 20'],
    ],
    1,
  )
  expect(perform(sim, [[1, { type: 'lane.clear', lane: 'cc:1:1' }]]).pattern().lanes).toHaveLength(1)
})

describe('each pass starts', () => {
  const after = async (before, steps) =>
    perform(await simulate(), [
      ...burst(0, before),
      [1, 'slot.record'],
      ...note(1, 0.1),
      ...steps,
      [2, 'slot.record'],
    ])

  test('with the bank, and then the program', async () => {
    const sim = await after('B0 00 00, C0 09', [[1.2, 'C0 04'], ...burst(1.5, 'B0 00 01, C0 05')])
    expect(messages(sim.heard(3, 3.05))).toEqual(['B0 00 00', 'C0 09', '90 3C 64'])
  })

  test('with the program again if only the bank differs', async () => {
    const sim = await after('B0 00 00, C0 09', burst(1.5, 'B0 00 01, C0 09'))
    expect(messages(sim.heard(3, 3.05))).toEqual(['B0 00 00', 'C0 09', '90 3C 64'])
  })

  test('with the low byte again if only the high one differs', async () => {
    const sim = await after('B0 01 0A, B0 21 78', burst(1.5, 'B0 01 0B, B0 21 78'))
    expect(messages(sim.heard(3, 3.05))).toEqual(['B0 01 0A', 'B0 21 78', '90 3C 64'])
  })
})

test('an unchanged bank and program are sent on launch only', async () => {
  const sim = perform(await freeLoop(burst(0, 'B0 00 01, B0 20 02, C0 05'), 1), [
    [4.5, 'slot.stop'],
    [5, 'slot.play'],
  ])
  expect(sim.heard(1, 9).map(([time]) => Math.round(time))).toEqual([1, 1, 1, 5, 5, 5])
})

describe('a note’s own expression', () => {
  const bentThenPlain = [
    [0, '91 40 50'],
    [0.2, 'E1 00 50'],
    [0.3, '81 40 00'],
    [0.6, 'E1 00 40'],
    [0.6, 'B1 58 07'],
    [0.6, '91 43 32'],
    [0.7, 'E1 00 30'],
    [0.8, '81 43 00'],
  ]
  const second = (start) => [
    [start, 'E1 00 40'],
    [start, 'B1 58 07'],
    [start, '91 43 32'],
    [start + 0.1, 'E1 00 30'],
  ]

  test('moves with it when it is quantised', async () => {
    const sim = await syncedLoop(bentThenPlain, 2, quavers)
    expect(sim.heard(4.4, 4.65)).toEqual(second(4.5))
  })

  test('moves with it when it is dragged', async () => {
    const add = [{ time: 3, duration: 0.4, pitch: 0x43, velocity: 0x32 }]
    const sim = await syncedLoop(bentThenPlain, 2)
    const remove = [{ time: sim.pattern().lanes[0].times[1], pitch: 0x43 }]
    sim.at(2, { type: 'lane.notes', lane: 'notes:2', remove, add })
    expect(sim.heard(5.4, 5.65)).toEqual(second(5.5))
    expect(sim.heard(4.5, 5.4).filter(([, message]) => ['E1 00 40', 'B1 58 07'].includes(message))).toEqual(
      [],
    )
  })

  test('goes round the loop’s end with it', async () => {
    const steps = [
      [0.5, 'E1 00 40'],
      [0.5, '91 40 50'],
      [0.6, '81 40 00'],
      [1.9, 'E1 00 50'],
      [1.9, '91 43 32'],
    ]
    const sim = perform(await syncedLoop(steps, 1.95, quavers), [[2.1, '81 43 00']])
    expect(sim.heard(2, 2.4).filter(([, message]) => message.includes('43'))).toEqual([])
    expect(sim.heard(3.8, 4.05)).toEqual([
      [4, 'E1 00 50'],
      [4, '91 43 32'],
    ])
  })

  test('is a key’s pressure on any keyboard, but never a knob’s sweep', async () => {
    const sim = await syncedLoop(
      inOrder(note(0.6, 0.3), [
        [0.7, 'A0 3C 20'],
        [0.71, 'B0 4A 11'],
      ]),
      2,
      quavers,
    )
    expect(sim.heard(4.4, 4.75)).toEqual([
      [4.5, '90 3C 64'],
      [4.6, 'A0 3C 20'],
      [4.71, 'B0 4A 11'],
    ])
  })
})

describe('quantising', () => {
  test('leaves a release behind the pedal that caught it', async () => {
    const sim = await syncedLoop(
      inOrder(note(0.1, 0.12), [
        [0.2, 'B0 40 7F'],
        [1, 'B0 40 00'],
      ]),
      2,
      quavers,
    )
    expect(messages(sim.heard(4, 5.5))).toEqual(['90 3C 64', 'B0 40 7F', '80 3C 00', 'B0 40 00'])
  })

  test('leaves a release ahead of the pedal that missed it', async () => {
    const sim = await syncedLoop(
      inOrder(note(0.15, 0.12), [
        [0.3, 'B0 40 7F'],
        [1, 'B0 40 00'],
      ]),
      2,
      quavers,
    )
    expect(messages(sim.heard(4, 5.5))).toEqual(['90 3C 64', '80 3C 00', 'B0 40 7F', 'B0 40 00'])
  })
})
