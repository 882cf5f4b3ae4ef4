// The two usual schedulers, each on a thread of its own with a real port. They are handed their messages ready made.
import { Output } from '@julusian/midi'
import { parentPort } from 'node:worker_threads'

const output = new Output()
output.openVirtualPort('Baseline')
const nap = new Int32Array(new SharedArrayBuffer(4))

const WAITS = {
  // Aimed at the absolute due time, so that errors do not add up.
  setTimeout: (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000)),
  polling: () => Atomics.wait(nap, 0, 0, 1),
}

parentPort.on('message', async ({ kind, messages }) => {
  const start = performance.now() / 1000 + 0.02
  const lateBy = (due) => performance.now() / 1000 - start - due
  const lateness = []
  for (const { due, bytes } of messages) {
    while (lateBy(due) < 0) await WAITS[kind](-lateBy(due))
    lateness.push(lateBy(due))
    output.sendMessage(bytes)
  }
  parentPort.postMessage(lateness)
})
