// One of the usual schedulers, on a thread of its own with a real port. It is handed its messages ready made.
import { Output } from '@julusian/midi'
import { parentPort, workerData } from 'node:worker_threads'
import { tsImport } from 'tsx/esm/api'

const { kind, priority, port } = workerData
const { requestPriority } = await tsImport('../../src/main/system/priority/priority.ts', import.meta.url)

function takePriority() {
  if (!requestPriority(priority).realTime && priority === 'realTime')
    throw new Error('A baseline was refused the priority that Knobloop has')
}

const output = new Output()
output.openVirtualPort(port)
const nap = new Int32Array(new SharedArrayBuffer(4))

const WAITS = {
  // Aimed at the absolute due time, so that errors do not add up.
  setTimeout: (seconds) => new Promise((resolve) => setTimeout(resolve, Math.max(0, seconds) * 1000)),
  polling: () => Atomics.wait(nap, 0, 0, 1),
}

parentPort.on('message', async (messages) => {
  if (priority) takePriority()
  const start = performance.now() / 1000 + 0.02
  const lateBy = (due) => performance.now() / 1000 - start - due
  const lateness = []
  for (const { due, bytes } of messages) {
    while (lateBy(due) < 0) await WAITS[kind](-lateBy(due))
    lateness.push(lateBy(due))
    output.sendMessage(bytes)
  }
  // V8 collects an idle thread's garbage, and two threads doing that at real-time priority stall both cores.
  if (priority) requestPriority('prompt')
  parentPort.postMessage(lateness)
})
parentPort.postMessage('ready')
