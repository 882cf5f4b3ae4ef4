import { describe, expect, test } from 'vitest'
import { emptySet } from '../../src/core/model/set/set'
import { round, simulate } from '../support/engine'
import { byte, freeLoop, inOrder, note, on, onsets, perform, syncedLoop, ticks, update } from './playing'

const midi = (settings) => ({ midi: { ...emptySet().midi, ...settings } })
const SENDING = midi({ outputs: [{ port: 'Drums', offsetMs: 0, sendClock: true }] })
const FOLLOWING = midi({ clockSource: 'midi' })
const PLAY = [[0, 'transport.play']]
const LEADER = [[0, 'FA'], ...ticks(0, 7)]

/** Each lasts 2.08 s from the bar line at 2 s. */
const WAYS_TO_LOOP = {
  'a take': [[1, 'slot.record'], ...note(2, 0.1), ...note(3, 0.1), [4.08, 'slot.record']],
  Capture: [...note(2, 0.1), ...note(3, 0.1), [4.08, 'slot.capture']],
  'a knob loop': Array.from({ length: 105 }, (_, step) => [
    2 + step * 0.02,
    `B0 4A ${byte(100 - Math.abs(step - 52))}`,
  ]),
}

const lengthOf = ({ unit, length, window }) => [unit, round(window ? window.end - window.start : length, 1)]

describe.each(Object.entries(WAYS_TO_LOOP))('%s of 2.08 s, with Sync on Auto,', (_, steps) => {
  async function loop(fields, start) {
    const sim = perform(await simulate({ keepTurning: true, ...fields }), inOrder(start, steps))
    sim.until(7)
    return lengthOf(sim.pattern())
  }

  test.each([
    ['the click is on', { metronome: true }, PLAY],
    ['MIDI clock is sent', SENDING, PLAY],
    ['MIDI clock is followed', FOLLOWING, LEADER],
  ])('is one bar while %s', async (_, fields, start) => {
    expect(await loop(fields, start)).toEqual(['beats', 4])
  })

  test.each([
    ['the transport runs in silence', {}, PLAY],
    ['the transport stands', {}, []],
    ['the leader has not started', FOLLOWING, []],
    ['Free was chosen', { metronome: true }, [...PLAY, [0, update({ sync: 0 })]]],
  ])('is free if %s', async (_, fields, start) => {
    expect(await loop(fields, start)).toEqual(['seconds', 2.1])
  })
})

test('Record starts the click that is on, and the take keeps to it', async () => {
  const sim = await freeLoop(note(2.02, 0.1), 4.08, { metronome: true })
  expect([lengthOf(sim.pattern()), onsets(sim.heard(5, 7))]).toEqual([['beats', 4], [6.02]])
})

test('a take that was armed before the click was turned on keeps to it', async () => {
  const click = [0.5, { type: 'set.update', fields: { metronome: true } }]
  expect(lengthOf((await freeLoop([click, ...note(2.5, 0.1)], 4.58)).pattern())).toEqual(['beats', 4])
})

test('a take that was armed before the leader started keeps to its bars', async () => {
  const steps = inOrder([[1, 'FA'], ...ticks(1, 6)], note(3, 0.1))
  const sim = perform(await simulate(FOLLOWING), [
    [0, 'slot.record'],
    ...inOrder(steps, [[5.08, 'slot.record']]),
  ])
  expect(lengthOf(sim.pattern())).toEqual(['beats', 4])
})

test('Capture over a free loop plays from the press', async () => {
  const sim = perform(await freeLoop(note(0, 0.1, '30'), 1.3), [
    ...note(10, 0.1),
    ...note(10.5, 0.1),
    [11.2, 'slot.capture'],
  ])
  expect(onsets(sim.heard(0, 13.5, 'slot 2'))).toEqual([11.2, 11.7, 12.4, 12.9])
})

describe('a take of four bars with no beat to hear', () => {
  const FOUR_BARS = [0, update({ sync: 4, fixedLength: 16 })]
  const quarters = (start) => Array.from({ length: 16 }, (_, beat) => start + beat / 2)
  const playing = (start) => quarters(start).flatMap((time) => note(time, 0.1))
  const beatsOf = (sim, slot = 1) => [...sim.pattern(slot).lanes[0].times].map((beat) => round(beat))

  test('leaves the transport standing until its first note, which is beat one', async () => {
    const sim = perform(await simulate(), [FOUR_BARS, [0, 'slot.cycle']])
    sim.until(0.6)
    expect(sim.engine.clock.running).toBe(false)
    perform(sim, playing(0.625))
    expect(onsets(sim.heard(0, 16.6))).toEqual(quarters(8.625))
    expect(beatsOf(sim)).toEqual(quarters(0).map((time) => 2 * time))
    expect(round(sim.engine.clock.beatAt(0.625))).toBe(0)
  })

  test.each([
    ['after Play', [[0, 'transport.play']]],
    ['after a first try was undone', [[0, 'slot.record'], ...note(0.1, 0.1), [0.3, 'undo']]],
    ['over a free loop', [[0, on('slot.record', 2)], ...note(0, 0.1, '30'), [0.3, on('slot.record', 2)]]],
  ])('also begins with its first note %s', async (_, before) => {
    const sim = perform(await simulate(), [
      FOUR_BARS,
      ...before,
      [0.4, on('slot.record', 1)],
      ...playing(0.625),
    ])
    expect(onsets(sim.heard(0.4, 16.6, 'slot 1'))).toEqual(quarters(8.625))
    expect([beatsOf(sim)[0], round(sim.engine.clock.beatAt(8.625)) % 4]).toEqual([0, 0])
  })

  test.each([[[]], [PLAY]])(
    'counts from when the key went down, not from when that was known',
    async (start) => {
      const sim = perform(await simulate(), [FOUR_BARS, ...start, [0, 'slot.record']])
      sim.until(0.637)
      perform(sim, playing(0.625))
      expect(onsets(sim.heard(0, 16.6))).toEqual(quarters(8.625))
      expect([sim.pattern().lanes[0].times[0], sim.pattern().leadIn]).toEqual([0, undefined])
    },
  )

  test('keeps to a count-in, which is heard', async () => {
    const sim = perform(await simulate({ countInBars: 1 }), [
      FOUR_BARS,
      [0, 'slot.record'],
      ...note(2.5, 0.1),
    ])
    const clicks = sim.events.filter(({ type }) => type === 'click').map(({ time }) => time)
    expect([clicks, beatsOf(sim)]).toEqual([[0, 0.5, 1, 1.5], [1]])
  })
})

test('a note on the last sixteenth of a bar stays in the take that closes there', async () => {
  const sim = perform(await syncedLoop(note(0, 0.1), null), [
    [1.6, on('slot.record', 2)],
    ...note(1.875, 0.1, '40'),
  ])
  sim.until(3)
  expect([[...sim.pattern(1).lanes[0].times], sim.phase(2)]).toEqual([[0, 3.75], 'armed'])
})
