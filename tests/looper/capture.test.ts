import { describe, expect, test } from 'vitest'
import { InputHistory } from '../../src/core/looping/capture/input-history'
import { Clock } from '../../src/core/time/clock'
import { simulate } from '../support/engine'
import { freeLoop, note, onsets, perform, update } from './playing'

describe('capture', () => {
  test('with the transport stopped, loops the last phrase', async () => {
    const sim = perform(await simulate(), [
      ...note(1, 0.1, '30'),
      ...note(10, 0.1),
      ...note(10.5, 0.1),
      [11.2, 'slot.capture'],
    ])
    expect(onsets(sim.heard(0, 13.5))).toEqual([11.2, 11.7, 12.4, 12.9])
  })

  test('with a beat, loops whole bars in phase, and keeps an early first note', async () => {
    const played = [3.98, 5, 6.5, 7.5].flatMap((time) => note(time, 0.1))
    const sim = perform(await simulate({ metronome: true }), [
      [0, 'transport.play'],
      ...played,
      ...note(8, 0.05),
      [8.2, 'slot.capture'],
    ])
    expect(onsets(sim.heard(0, 13.5))).toEqual([9, 10.5, 11.5, 11.98, 13])
  })

  test('reaches back nine minutes when its start is moved', async () => {
    const sim = perform(await simulate(), [...note(10, 0.1, '30'), ...note(550, 0.1), [551, 'slot.capture']])
    expect(sim.pattern().window).toEqual({ start: 540, end: 541 })
    sim.at(551.5, { type: 'slot.window', window: { start: 0, end: 1 } })
    expect(sim.heard(551.5, 553).map(([, message]) => message)).toEqual(['90 30 64', '80 30 00'])
  })

  test('goes to an empty slot, with the sound it was played with', async () => {
    const destination = { kind: 'instrument', instrument: 'pad' }
    const sim = perform(await freeLoop(note(0, 0.1), 1), [
      [1, update({ destination })],
      ...note(9, 0.1),
      [10.5, 'slot.capture'],
    ])
    expect(sim.engine.set.slots[1]).toMatchObject({ destination, playing: true })
  })

  test('says so when nothing was played in the last ten minutes', async () => {
    const sim = perform(await simulate(), note(0, 0.1))
    expect(() => sim.at(601, 'slot.capture')).toThrow(/nothing to capture/)
  })

  test('keeps ten minutes, and no more, however long the show', () => {
    const clock = new Clock()
    const history = new InputHistory(clock)
    for (let index = 0; index < 360_000; index++) {
      clock.advanceTo(index / 100)
      history.add({ type: 'noteOn', midiChannel: 1, pitch: 60, velocity: 1 }, clock.now, undefined, 'Box')
    }
    expect(history.length).toBeGreaterThanOrEqual(60_000)
    expect(history.length).toBeLessThan(70_000)
  })
})
