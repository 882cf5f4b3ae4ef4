import { describe, expect, test } from 'vitest'
import { simulate } from '../support/engine'
import { exported, inOrder, note, onsets, perform, pitches, reopened, syncedLoop, update } from './playing'

describe('a downbeat that was played 15 ms early', () => {
  const bar = [...note(1.985, 0.2), ...note(3, 0.2, '40')]
  const loop = () => syncedLoop(bar, 3.9)

  test('sounds at once on Play', async () => {
    const sim = perform(await loop(), [
      [5.5, 'transport.stop'],
      [10, 'transport.play'],
    ])
    expect(onsets(sim.heard(6, 13.5))).toEqual([10, 11, 11.985, 13])
  })

  test('leads into a launch, and into a scene', async () => {
    const sim = perform(await loop(), [
      [5, 'scene.add'],
      [5.5, 'slot.stop'],
      [6.5, 'slot.play'],
      [9.5, 'slot.stop'],
      [10.5, { type: 'scene.launch', scene: 1 }],
    ])
    expect(onsets(sim.heard(6, 13.5))).toEqual([7.985, 9, 11.985, 13])
  })

  test('is at the start of a one-shot, and not at its end', async () => {
    const sim = perform(await loop(), [
      [5.5, 'slot.stop'],
      [5.5, update({ direction: 'oneShot' })],
      [6.5, 'slot.play'],
    ])
    expect([onsets(sim.heard(6, 20)), sim.phase()]).toEqual([[7.985, 9], 'stopped'])
  })

  test('is at the start of an export, and not at its end', async () => {
    expect(await exported(perform(await loop(), [[5, 'transport.stop']]), 2)).toEqual([
      [0, '90 3C 64'],
      [0.185, '80 3C 00'],
      [1, '90 40 64'],
      [1.2, '80 40 00'],
    ])
  })

  test('leaves no blip when a scene stops the slot', async () => {
    const sim = perform(await simulate({ scenes: [{ name: 'None', slots: [] }] }), [
      [0, update({ sync: 4 })],
      [0, 'slot.record'],
      ...bar,
      [3.9, 'slot.record'],
      [4.5, { type: 'scene.launch', scene: 1 }],
    ])
    expect(onsets(sim.heard(4.5, 9))).toEqual([5])
  })

  test('is heard with the controls of the start, not those of the end', async () => {
    const sim = await syncedLoop(
      inOrder(bar, [
        [2.5, 'B0 4A 10'],
        [3.5, 'B0 4A 70'],
      ]),
      3.9,
    )
    const copy = await reopened(sim, ({ pattern }) => ({
      pattern: {
        ...pattern,
        lanes: pattern.lanes.map((lane) => (lane.kind === 'control' ? { ...lane, initial: 5 } : lane)),
      },
    }))
    expect(perform(copy, [[0, 'transport.play']]).heard(0, 0.1)).toEqual([
      [0, 'B0 4A 05'],
      [0, '90 3C 64'],
    ])
  })

  test.each([
    [
      'overdubbed',
      () =>
        syncedLoop(note(1, 0.1, '40'), 2).then((sim) =>
          perform(sim, [[3, 'slot.overdub'], ...note(3.985, 0.2)]),
        ),
    ],
    [
      'captured',
      () =>
        simulate({ metronome: true }).then((sim) =>
          perform(sim, [[0, 'transport.play'], ...bar, [4.1, 'slot.capture']]),
        ),
    ],
    [
      'halved',
      () =>
        syncedLoop([...bar, ...note(3.985, 0.2, '50')], 5.9).then((sim) =>
          perform(sim, [[6.5, 'slot.halve']]),
        ),
    ],
    [
      'played just ahead of the line that an overdub was waiting for',
      () =>
        syncedLoop(note(1, 0.1, '40'), 2).then((sim) =>
          perform(sim, [[2.5, 'slot.stop'], [3, 'slot.overdub'], ...note(3.985, 0.2)]),
        ),
    ],
  ])('is also kept when it was %s', async (_, play) => {
    const sim = perform(await play(), [[7, 'transport.stop']])
    expect(pitches(await exported(sim, 2))).toEqual([
      [0, '3C'],
      [1, '40'],
    ])
  })

  describe.each([
    ['a take', 0, loop],
    [
      'a capture',
      4,
      async () =>
        perform(await simulate({ metronome: true }), [[0, 'transport.play'], ...bar, [4.1, 'slot.capture']]),
    ],
  ])('in %s', (_, top, play) => {
    const window = (start, end) => ({ type: 'slot.window', window: { start: top + start, end: top + end } })
    const laneLength = (length) => ({ type: 'lane.update', lane: 'notes:1', settings: { length } })

    test.each([
      ['a shorter window', [window(0, 3)], '0 3C, 1 40, 1.5 3C'],
      ['a longer window', [window(0, 8)], '0 3C, 1 40'],
      ['a window that is dragged away and back', [window(1, 3), window(0, 4)], '0 3C, 1 40, 2 3C'],
      ['a window that leaves the first beat out', [window(1, 4)], '0.5 40, 2 40'],
      ['a window that stays as it is', [window(0, 4)], '0 3C, 1 40, 1.985 3C'],
      ['a lane of its own length', [laneLength(3)], '0 3C, 1 40, 1.5 3C'],
      ['an undone window', [window(0, 3), 'undo'], '0 3C, 1 40, 1.985 3C'],
    ])('stays with the first beat in %s', async (_, edits, heard) => {
      const sim = perform(await play(), [[7, 'transport.stop'], ...edits.map((edit) => [7, edit])])
      const notes = pitches(await exported(sim, 2.2, { kind: 'slot', slot: 1 }))
      expect(notes.map((each) => each.join(' ')).join(', ')).toBe(heard)
    })
  })

  test('is there once, and so is the next bar’s, when a capture’s window is widened', async () => {
    const sim = perform(await simulate({ metronome: true }), [
      [0, 'transport.play'],
      ...bar,
      ...note(3.99, 0.1),
      ...note(4.5, 0.1, '43'),
      [4.7, 'slot.capture'],
      [5, { type: 'slot.window', window: { start: 0, end: 12 } }],
      [5, 'transport.stop'],
    ])
    expect(onsets(await exported(sim, 6, { kind: 'slot', slot: 1 }))).toEqual([2, 3, 3.99, 4.5])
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
