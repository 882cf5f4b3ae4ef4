// Needs: rig
// From a key in the window, through the engine, to its packet on the worklet's port: by the relay, and by the main thread.
import { saveSetFile } from '../tests/desktop/rig'
import { setWith } from '../tests/desktop/sets'
import { launchApp, removeProfile, type RunningApp } from '../tests/support/app'
import { killRelay } from '../tests/support/relay'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const KEYS = 250
const ROUNDS = 3
const MAX_ADDED_MS = 0.5

/** Runs in the page, which takes the worklet's port so that one clock times both ends. */
const TIME_KEYS = `(async () => {
  const port = await new Promise((resolve) => {
    const post = MessagePort.prototype.postMessage
    MessagePort.prototype.postMessage = function (message, transfer) {
      if (message.type === 'connect') resolve(message.port)
      else post.call(this, message, transfer)
    }
    knobloop.requestAudioPort()
  })
  const next = (type) => new Promise((resolve) => {
    port.onmessage = ({ data }) => data.events.some((event) => event.type === type) && resolve(performance.now())
  })
  await next('reset')
  const times = []
  for (let key = 0; key < ${KEYS}; key++) {
    await new Promise((resolve) => setTimeout(resolve, 5 + (key * 7) % 20))
    const start = performance.now()
    knobloop.command({ type: 'hand.note', pitch: 60, velocity: key % 2 ? 0 : 100 })
    times.push((await next('midi')) - start)
  }
  return times
})()`

const folder = mkdtempSync(join(tmpdir(), 'knobloop-sound-path-'))
const file = saveSetFile(folder, 'Empty.knobloop', setWith([]))

async function start(env = {}): Promise<RunningApp> {
  const running = await launchApp({ args: [file], env })
  await running.page.getByRole('list', { name: 'Slots' }).waitFor()
  return running
}

const TMPDIR = mkdtempSync(join(folder, 'tmp'))
const apps = { relay: await start(), 'main thread': await start({ TMPDIR }) }
// Without a folder for its pipe no relay can work, so the main thread stands in.
rmSync(TMPDIR, { recursive: true })
await killRelay(apps['main thread'].app)
await apps.relay.page.waitForTimeout(3000)

const times: Record<string, number[]> = { relay: [], 'main thread': [] }
for (let round = 0; round < ROUNDS; round++) {
  for (const [path, { page }] of Object.entries(apps))
    times[path]!.push(...(await page.evaluate<number[]>(TIME_KEYS)))
}
for (const running of Object.values(apps)) await running.close()
await removeProfile(folder)

const [relay, mainThread] = Object.entries(times).map(([path, taken]) => {
  const sorted = taken.toSorted((a, b) => a - b)
  const [median, p95, p99, worst] = [0.5, 0.95, 0.99, 1].map(
    (share) => sorted[Math.ceil(share * sorted.length) - 1]!,
  )
  const figures = Object.entries({ median, p95, p99, worst }).map(([name, ms]) => `${name} ${ms!.toFixed(1)}`)
  console.log(`By the ${path}: ${figures.join(', ')} ms of ${sorted.length} keys`)
  return median!
})
console.log(
  `The relay adds ${(relay! - mainThread!).toFixed(1)} ms at the median (target: under ${MAX_ADDED_MS})`,
)
process.exitCode = relay! - mainThread! < MAX_ADDED_MS ? 0 : 1
