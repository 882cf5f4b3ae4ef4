import { describe, expect, test } from 'vitest'
import { DEFAULT_MIDI_SETTINGS } from '../../src/core/model/set/midi-settings'
import { round } from '../support/engine'
import { launch, playingSlots, rising, slotOf, tune } from './clips'
import { freeLoop, inOrder, note, perform, syncedLoop, ticks, update } from './playing'

describe('with the transport stopped, a Ready slot', () => {
  test.each([
    ['slot.toggle', 'stopped', false],
    ['slot.cycle', 'playing', true],
    ['slot.play', 'playing', true],
  ])('is left by %s %s', async (command, phase, running) => {
    const sim = perform(await freeLoop(note(0, 0.1), 1), [
      [1.5, 'transport.stop'],
      [2, command],
    ])
    expect([sim.phase(), sim.engine.clock.running]).toEqual([phase, running])
  })
})

describe('a leader’s song position', () => {
  const position = (beat) => `F2 ${(beat * 4).toString(16)} 00`
  const notes = (sim, from, to) => sim.heard(from, to).map(([time, message]) => [round(time, 2), message])

  /** A loop of 16 beats with one note, and a leader that will start at 30 s. */
  async function following([from, to], settings = {}) {
    const played = [...note(from / 2, (to - from) / 2), [8, 'slot.record']].sort((a, b) => a[0] - b[0])
    return perform(await syncedLoop([[0, 'B0 4A 00'], ...played], null), [
      [20, 'transport.stop'],
      [20, update(settings)],
      [20, { type: 'lane.clear', slot: 1, lane: 'cc:1:74' }],
      [20, { type: 'midi.settings', settings: { clockSource: 'midi' } }],
    ])
  }

  test.each([
    ['in a note', [4, 12], 6, {}, 3],
    ['in a note of a later pass', [4, 12], 22, {}, 3],
    ['in a note that is held across the loop’s end', [12, 20], 17, {}, 1.5],
    ['in a note that plays in reverse', [2, 8], 10, { direction: 'reverse' }, 2],
  ])('%s sounds the rest of it with Continue', async (_, span, beat, settings, seconds) => {
    const sim = perform(await following(span, settings), [[29, position(beat)], [30, 'FB'], ...ticks(30, 34)])
    expect(notes(sim, 21, 34)).toEqual([
      [30, '90 3C 64'],
      [30 + seconds, '80 3C 00'],
    ])
  })

  test('does so in mid-play too', async () => {
    const steps = [[30, 'FA'], ...ticks(30, 31), [31, position(6)], ...ticks(31, 35)]
    expect(notes(perform(await following([4, 12]), steps), 21, 35)).toEqual([
      [31, '90 3C 64'],
      [34, '80 3C 00'],
    ])
  })
})

test('a step of the clock that is only a little ahead cuts no note and loses none', async () => {
  const sim = await syncedLoop([[0, '90 30 64'], ...note(0.55, 0.2), [1, '80 30 00']], 2)
  sim.until(2.5)
  sim.engine.clock.jumpTo(5.2)
  expect(sim.heard(2.1, 3)).toEqual([
    [2.5, '90 3C 64'],
    [2.65, '80 3C 00'],
    [2.9, '80 30 00'],
  ])
})

test('a slot that is armed for another clip keeps to the bar when the leader continues in mid-bar', async () => {
  const midi = { ...DEFAULT_MIDI_SETTINGS, clockSource: 'midi' }
  const sim = await playingSlots([slotOf([rising(0x30)])], { midi })
  // From beat 6.
  const steps = [
    [0.5, 'transport.stop'],
    [1, launch(2)],
    [3.99, 'F2 18 00'],
    [3.99, 'FB'],
  ]
  perform(sim, inOrder(steps, ticks(0, 8)))
  expect([tune(sim, 4, 8), sim.phase(1)]).toEqual(['5:32 7:33', 'armed'])
})
