// Saves two sets in turn for ever, on the built store thread, and says when the first save has begun.
import { readFileSync } from 'node:fs'
import { deserialize } from 'node:v8'
import { Worker } from 'node:worker_threads'

const [setsFile, path] = process.argv.slice(2)
const store = new Worker(new URL('../../out/main/store-thread.js', import.meta.url), {
  workerData: `${path}.journal`,
})
const sets = deserialize(readFileSync(setsFile))
let turn = 0

function saveNext() {
  store.postMessage({ id: 0, name: 'follow', args: [sets[turn++ % 2]] })
  store.postMessage({ id: 1, name: 'save', args: [path] })
}

store.on('message', ({ id, error }) => {
  if (error) throw new Error(error)
  if (id === 1) saveNext()
  else if (turn === 1) console.log('saving')
})
saveNext()
