// A thread that sleeps for ten minutes at a time, and counts how often it woke before it was notified.
import { parentPort, workerData } from 'node:worker_threads'
import { tsImport } from 'tsx/esm/api'

const { Wakeup } = await tsImport('../../src/main/threads/wakeup.ts', import.meta.url)
const wakeup = new Wakeup(workerData.memory)
for (let round = 0; round < workerData.rounds; round++) {
  parentPort.postMessage('ready')
  let wakes = 0
  for (; !wakeup.isPending; wakes++) wakeup.wait(600)
  if (wakes > 3) throw new Error(`It woke ${wakes} times`)
  wakeup.reset()
}
