import { describe, expect, test } from 'vitest'
import { round, simulate } from '../support/engine'
import {
  byte,
  freeLoop,
  inOrder,
  lastByte,
  note,
  onsets,
  perform,
  sweep,
  syncedLoop,
  update,
} from '../looper/playing'

const NOTES = 'notes:1'
const CC = 'cc:1:74'
const span = (start, end, ...lanes) => ({ start, end, lanes: lanes.map((lane) => ({ lane })) })
const edit = (selection, kind, fields = {}) => ({
  type: 'selection.edit',
  selection,
  edit: { kind, ...fields },
})
const messages = (heard) => heard.map(([, message]) => message)
const burst = (time, text) => text.split(', ').map((message, index) => [time + index / 1000, message])
const laneOf = (sim, index = 0, slot = 1) => sim.pattern(slot).lanes[index]
const timesOf = (lane) => [...lane.times].map((time) => round(time))

test.each([
  ['Move', 'move', { by: 0.25 }],
  ['Transpose', 'move', { semitones: 3 }],
  ['Delete', 'delete'],
  ['Duplicate', 'duplicate'],
  ['Stretch', 'stretch', { factor: 3 }],
  ['Reverse', 'reverse'],
  ['Note length', 'lengthen', { by: 0.1 }],
  ['Velocity', 'velocity', { offset: -20 }],
  ['Scale', 'scale', { factor: 0.5 }],
  ['Flip', 'flip'],
  ['Fill', 'fill', { shape: 'sine', beats: 0.5 }],
])('%s is one step to undo', async (label, kind, fields) => {
  const sim = await freeLoop(inOrder(note(0, 0.1), note(0.2, 0.1, '40'), sweep(0.1, 30)), 1)
  const before = sim.pattern()
  sim.at(1.5, edit(span(0, 0.5, NOTES, CC), kind, fields))
  expect(sim.pattern()).not.toEqual(before)
  expect(sim.engine.live.history.undo).toBe(label)
  expect(perform(sim, [[1.6, 'undo']]).pattern()).toEqual(before)
})

describe('a downbeat that was played early', () => {
  // The take begins at 2 s, and its first note 20 ms before that.
  const loop = async () => {
    const start = [
      [0, update({ sync: 4 })],
      [0, 'transport.play'],
      [1.5, 'slot.record'],
    ]
    return perform(await simulate({ metronome: true }), [
      ...start,
      ...note(1.98, 0.2),
      ...note(2.98, 0.2, '40'),
      [4, 'slot.record'],
    ])
  }

  test('belongs to the first beat, and not to the last', async () => {
    const sim = perform(await loop(), [[4.5, edit(span(3, 4, NOTES), 'delete')]])
    expect(laneOf(sim).times).toHaveLength(2)
    sim.at(4.6, edit(span(0, 2, NOTES), 'delete'))
    expect([...laneOf(sim).pitches]).toEqual([64])
  })

  test('stays early when it is moved away and back', async () => {
    const sim = perform(await loop(), [[4.5, edit(span(0, 1, NOTES), 'move', { by: 1 })]])
    expect(timesOf(laneOf(sim))).toEqual([0.96, 1.96])
    sim.at(4.6, edit(span(1, 2, NOTES), 'move', { by: -1 }))
    expect(timesOf(laneOf(sim))).toEqual([1.96, 3.96])
  })

  test('is heard the same when the whole loop is duplicated', async () => {
    const sim = perform(await loop(), [[4.5, edit(span(0, 4, NOTES), 'duplicate')]])
    expect(sim.pattern().length).toBe(8)
    expect(onsets(sim.heard(5, 11))).toEqual([5.98, 6.98, 7.98, 8.98, 9.98, 10.98])
  })
})

test('quantised notes are selected where they are heard, and keep the timing that they were played with', async () => {
  const sim = await syncedLoop([...note(0, 0.1), ...note(0.4, 0.1, '40')], 2, {
    quantise: { grid: 1, strength: 1, swing: 0 },
  })
  sim.at(2.1, edit(span(1, 2, NOTES), 'stretch', { factor: 3 }))
  sim.at(2.2, edit(span(1, 2, NOTES), 'move', { by: 1 }))
  expect(timesOf(laneOf(sim))).toEqual([0, 1.8])
  expect(onsets(sim.heard(4, 6))).toEqual([4, 5])
})

test('a lane of its own length leaves the loop as long as it was', async () => {
  const sim = perform(await syncedLoop(note(0, 0.1), 2), [
    [2.1, { type: 'lane.update', lane: NOTES, settings: { length: 8 } }],
    [2.2, edit(span(0, 4, NOTES), 'duplicate')],
  ])
  expect([timesOf(laneOf(sim)), sim.pattern().window]).toEqual([[0, 4], { start: 0, end: 4 }])
})

describe('beside a lane that is longer than the loop', () => {
  const ALL = span(0, 16, NOTES, CC)
  const loop = async () =>
    perform(await syncedLoop(inOrder(note(0, 0.25), note(0.5, 0.25, '40'), sweep(0.1, 3)), 2), [
      [2.1, { type: 'lane.update', lane: CC, settings: { length: 16 } }],
    ])

  test.each([
    ['transposing everything', edit(ALL, 'move', { semitones: 2 }), [4, 4.5, 6, 6.5]],
    ['reversing everything', edit(ALL, 'reverse'), [5.25, 5.75, 7.25, 7.75]],
    ['shrinking everything', edit(ALL, 'stretch', { factor: 0.5 }), [4, 4.25, 6, 6.25]],
    ['moving a span over the end', edit(span(1, 4, NOTES), 'move', { by: 1 }), [4, 5, 6, 7]],
  ])('%s leaves the loop as long as it was', async (_, command, heard) => {
    expect(onsets(perform(await loop(), [[2.2, command]]).heard(4, 8))).toEqual(heard)
  })
})

describe('a note just ahead of the loop’s end', () => {
  const loop = () => syncedLoop([...note(0.75, 0.1), ...note(1.48, 0.01, '40'), ...note(1.98, 0.01, '43')], 4)
  const window = (start, end) => [4.1, { type: 'slot.window', window: { start, end } }]

  test.each([
    [0, 8],
    [3, 4],
  ])('keeps its time when %d to %d is transposed', async (start, end) => {
    const sim = perform(await loop(), [window(3, 4)])
    const before = sim.pattern()
    sim.at(4.2, edit(span(start, end, NOTES), 'move', { semitones: 5 }))
    sim.at(4.3, edit(span(start, end, NOTES), 'move', { semitones: -5 }))
    expect(sim.pattern()).toEqual(before)
  })

  test('stays in the window when an edit from further back leaves it on the first beat', async () => {
    const sim = perform(await loop(), [window(2, 4)])
    sim.at(4.2, edit(span(0, 8, NOTES), 'stretch', { factor: 1 }))
    expect(timesOf(laneOf(sim))).toEqual([1.5, 2.96, 3.96])
  })
})

test('reversed drums stay on the grid', async () => {
  const drums = { destination: { kind: 'instrument', instrument: 'drums' } }
  const sim = await syncedLoop(
    [...note(0, 0.03, '24'), ...note(0.5, 0.07, '26'), ...note(1.5, 0.02, '2A')],
    2,
    drums,
  )
  sim.at(2.1, edit(span(0, 4, NOTES), 'reverse'))
  expect([timesOf(laneOf(sim)), [...laneOf(sim).pitches]]).toEqual([
    [0, 2, 3],
    [42, 38, 36],
  ])
})

describe.each([
  ['a 14-bit pair', 'cc:1:1', 'B0 01 0A, B0 21 78', 'B0 01 0B, B0 21 05'],
  ['a pair that sends its low byte first', 'cc:1:1', 'B0 21 78, B0 01 0A', 'B0 21 05, B0 01 0B'],
  [
    'an NRPN',
    'nrpn:1:130',
    'B0 63 01, B0 62 02, B0 06 0A, B0 26 78',
    'B0 63 01, B0 62 02, B0 06 0B, B0 26 05',
  ],
  ['a bank and a program', 'program:1', 'B0 00 01, C0 05', 'B0 00 02, C0 06'],
])('%s', (_, lane, first, second) => {
  const loop = () => freeLoop([...burst(0, first), ...burst(0.5, second)], 1)
  const heard = (sim, start, end) => messages(sim.heard(start, end)).join(', ')

  test('moves as one', async () => {
    const sim = perform(await loop(), [[1.1, edit(span(0.4, 0.6, lane), 'move', { by: 0.3 })]])
    expect(heard(sim, 2.75, 2.95)).toBe(second)
  })

  test('is reversed as one', async () => {
    const sim = perform(await loop(), [[1.1, edit(span(0, 1, lane), 'reverse')]])
    expect([heard(sim, 2.9, 3.4), heard(sim, 3.4, 3.9)]).toEqual([second, first])
  })
})

test('a 14-bit pair is flipped and filled as one value', async () => {
  const sim = await freeLoop([...burst(0, 'B0 01 0A, B0 21 78'), ...burst(0.5, 'B0 01 0B, B0 21 05')], 1)
  sim.at(1.1, edit(span(0, 1, 'cc:1:33'), 'flip'))
  expect(messages(sim.heard(2, 3))).toEqual(['B0 01 0B', 'B0 21 05', 'B0 01 0A', 'B0 21 78'])
  sim.at(3, edit(span(0, 1, 'cc:1:1'), 'fill', { shape: 'rampUp', beats: 2, high: 0.01 }))
  const values = [...laneOf(sim, 0).values].map((high, index) => 128 * high + laneOf(sim, 1).values[index])
  expect([values[0], values.at(-1), values.length]).toEqual([0, 164, 64])
  expect(values).toEqual(values.toSorted((a, b) => a - b))
})

test('a note takes its own bend along, and its key pressure to its new key', async () => {
  const sim = await freeLoop(
    [
      [0, 'B0 07 64'],
      [0.1, 'E1 00 41'],
      [0.101, '91 3C 64'],
      [0.15, 'E1 00 50'],
      [0.16, 'A1 3C 30'],
      [0.2, '81 3C 00'],
    ],
    1,
  )
  const picked = { start: 0.1, end: 0.2, lanes: [{ lane: 'notes:2', notes: [{ time: 0.101, pitch: 60 }] }] }
  sim.at(1.3, edit(picked, 'move', { by: 0.5, semitones: 2 }))
  expect(sim.heard(2.5, 3)).toEqual(
    expect.arrayContaining([
      [2.6, 'E1 00 41'],
      [2.601, '91 3E 64'],
      [2.65, 'E1 00 50'],
      [2.66, 'A1 3E 30'],
    ]),
  )
  expect(messages(sim.heard(3, 3.5))).not.toContain('A1 3C 30')
})

describe('the clipboard', () => {
  const loop = () => freeLoop(inOrder(note(0, 0.1), note(0.5, 0.1, '40'), sweep(0, 40)), 1)

  test('a cut fills an empty slot, and each is undone by itself', async () => {
    const sim = await loop()
    const before = sim.pattern()
    sim.at(1.1, { type: 'selection.cut', selection: span(0.5, 1, NOTES, CC) })
    sim.at(1.2, { type: 'selection.paste', slot: 2, at: 0 })
    expect([[...laneOf(sim).pitches], [...laneOf(sim, 0, 2).pitches], laneOf(sim, 1, 2).values[0]]).toEqual([
      [60],
      [64],
      25,
    ])
    expect([sim.pattern(2).length, sim.phase(2)]).toEqual([0.5, 'stopped'])
    perform(sim, [
      [1.3, 'undo'],
      [1.4, 'undo'],
    ])
    expect([sim.pattern(1), sim.pattern(2)]).toEqual([before, null])
  })

  test('a curve keeps its speed and its movement on another control of a synced slot', async () => {
    const sim = perform(await loop(), [
      [1.1, { type: 'selection.copy', selection: span(0, 1, CC) }],
      [1.2, { type: 'lane.add', slot: 2, target: { kind: 'bend', midiChannel: 1 } }],
      [1.3, { type: 'selection.paste', slot: 2, at: 1, lane: 'bend:1' }],
    ])
    const bend = laneOf(sim, 0, 2)
    expect([timesOf(bend).slice(-2), [...bend.values.slice(-2)]]).toEqual([
      [2.56, 3],
      [39 * 129, 8192],
    ])
  })

  test('pasting twice leaves no doubles', async () => {
    const selection = { start: 0, end: 0.1, lanes: [{ lane: NOTES, notes: [{ time: 0, pitch: 60 }] }] }
    const paste = { type: 'selection.paste', at: 0.5 }
    const sim = perform(await loop(), [
      [1.1, { type: 'selection.copy', selection }],
      [1.2, paste],
      [1.3, paste],
    ])
    expect([...laneOf(sim).pitches]).toEqual([60, 64, 60])
  })

  test('says so when it is empty', async () => {
    const sim = await loop()
    expect(() => sim.at(2, { type: 'selection.paste', at: 0 })).toThrow('Nothing has been copied')
  })
})

describe('a fill', () => {
  const filled = async (fields, selection = span(0, 4, CC)) =>
    perform(await syncedLoop([[0, `B0 4A ${byte(5)}`]], 2), [[2.1, edit(selection, 'fill', fields)]])

  test('is a square at its rate in its span, and the old curve after that', async () => {
    const sim = await filled({ shape: 'square', beats: 1 }, span(1, 3, CC))
    expect(sim.heard(4.1, 6).map((each) => [each[0], lastByte(each)])).toEqual([
      [4.5, 127],
      [4.75, 0],
      [5, 127],
      [5.25, 0],
      [5.5, 5],
    ])
  })

  test('is a sine between its limits', async () => {
    const { times, values } = laneOf(await filled({ shape: 'sine', beats: 2, low: 0.25, high: 0.75 }))
    expect(times.length).toBeGreaterThan(100)
    times.forEach((time, index) =>
      expect(Math.abs(values[index] - 127 * (0.5 - Math.cos(Math.PI * time) / 4))).toBeLessThan(0.501),
    )
  })

  test('has random steps that the seed decides', async () => {
    const steps = async (seed) => [...laneOf(await filled({ shape: 'random', beats: 0.25, seed })).values]
    expect(await steps(1)).toEqual(await steps(1))
    expect(await steps(1)).not.toEqual(await steps(2))
    expect(new Set(await steps(1)).size).toBeGreaterThan(12)
  })
})
