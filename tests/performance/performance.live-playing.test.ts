import { expect, test } from 'vitest'
import { performanceEvents } from '../../src/core/model/events/performance-events'
import { freeLoop, note } from '../looper/playing'
import { bytesOf, hex, round } from '../support/engine'

/** The loop strikes C at 2 s and 3 s. The engine is 20 ms ahead of each message, as it is with outputs in use. */
async function performanceWith(messages) {
  const sim = await freeLoop(note(0, 0.005), 1)
  const { engine } = sim
  sim.at(1.5, 'performance.record')
  for (const [time, message] of messages) {
    sim.until(time + 0.02)
    engine.clock.inputAge = 0.02
    engine.midiIn('Box', bytesOf(message), time)
    engine.clock.inputAge = 0
  }
  sim.at(2.9, 'performance.record')
  return [...performanceEvents(engine.set.performances[0])].map(({ time, bytes }) => [
    round(time + 1.5),
    hex(bytes),
  ])
}

test('a performance keeps live playing where it was heard, though the engine ran ahead', async () => {
  expect(
    await performanceWith([
      [1.99, '90 40 64'],
      [2.49, '80 40 00'],
    ]),
  ).toEqual([
    [1.99, '90 40 64'],
    [2, '90 3C 64'],
    [2.005, '80 3C 00'],
    [2.49, '80 40 00'],
  ])
})

test('a live release never goes ahead of a loop’s note of the same pitch', async () => {
  expect(
    await performanceWith([
      [1.8, '90 3C 50'],
      [1.99, '80 3C 00'],
    ]),
  ).toEqual([
    [1.8, '90 3C 50'],
    [2, '90 3C 64'],
    [2.01, '80 3C 00'],
    [2.01, '80 3C 00'],
  ])
})
