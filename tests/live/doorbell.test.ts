import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { expect, it } from 'vitest'
import { openFutex } from '../../src/main/live/scheduling/futex'
import { Doorbell } from '../../src/main/live/time/doorbell'

it.each([
  ['in Atomics.wait', false],
  ['in a futex, where there is one', true],
])('no ring is lost on a thread that is asleep, or about to be, %s', async (_, prefersFutex) => {
  const doorbell = new Doorbell()
  const workerData = { memory: doorbell.memory, prefersFutex, rounds: 300 }
  const worker = new Worker(new URL('doorbell-sleeper.js', import.meta.url), { workerData })
  let rings = 0
  worker.on('message', () => (++rings % 10 === 0 ? setTimeout(() => doorbell.ring(), 2) : doorbell.ring()))
  expect(await once(worker, 'exit')).toEqual([0])
  expect(rings).toBe(300)
})

it('Linux has a futex, and no other system', () => {
  expect(openFutex() !== undefined).toBe(process.platform === 'linux')
})
