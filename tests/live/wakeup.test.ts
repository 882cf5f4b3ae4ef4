import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { expect, it } from 'vitest'
import { Wakeup } from '../../src/main/threads/wakeup'

it('wakes a thread that is asleep, or about to be, every time', async () => {
  const wakeup = new Wakeup()
  const workerData = { memory: wakeup.memory, rounds: 300 }
  const worker = new Worker(new URL('wakeup-sleeper.js', import.meta.url), { workerData })
  let rounds = 0
  worker.on('message', () => (++rounds % 10 === 0 ? setTimeout(() => wakeup.notify(), 2) : wakeup.notify()))
  expect(await once(worker, 'exit')).toEqual([0])
  expect(rounds).toBe(300)
})
