// A thread that sleeps on a doorbell for ten minutes at a time, and counts how often it woke before it was rung.
import { parentPort, workerData } from 'node:worker_threads'
import { tsImport } from 'tsx/esm/api'

const { Doorbell } = await tsImport('../../src/main/live/time/doorbell.ts', import.meta.url)
const doorbell = new Doorbell(workerData.memory)
if (workerData.prefersFutex) doorbell.preferFutex()
for (let round = 0; round < workerData.rounds; round++) {
  parentPort.postMessage('ready')
  let wakes = 0
  for (; !doorbell.rung; wakes++) doorbell.wait(600)
  if (wakes > 3) throw new Error(`It woke ${wakes} times`)
  doorbell.answer()
}
