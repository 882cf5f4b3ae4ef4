// Saves, loads and journals large sets on the app's own threads, while the real engine thread plays the same set.
import { mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { EngineThread } from '../src/main/live/engine-thread'
import { createFileThread, createStoreThread } from '../src/main/store/threads'
import { longTake, patternOf, setWith, sweep } from '../tests/desktop/sets'

const SIZES = [100_000, 1_000_000] as const
const ROUNDS = 7
const REST_MS = 1000
/** The cost of an event in the large set, over that in the small one. */
const MAX_GROWTH = 1.5
const MAX_ADDED_LATENESS_MS = 1

const built = new URL('../out/main/', import.meta.url)
const folder = mkdtempSync(join(tmpdir(), 'knobloop-files-'))
const path = join(folder, 'set.knobloop')
const store = createStoreThread(join(folder, 'journal'), built.href)
const files = createFileThread(built.href)

const jobs = {
  save: () => store.call('save', path),
  load: () => files.call('read', path),
  journal: () => Promise.all([store.call('discard'), store.call('keep', path), store.call('flush')]),
}
type Job = keyof typeof jobs

const lateness = { rest: [] as number[], busy: [] as number[] }
let phase: keyof typeof lateness | undefined
const engine = new EngineThread({
  folder: built,
  onMessage(message) {
    if (message.type !== 'audio' || !phase) return
    const { sentAt, events } = message.packet
    for (const { time } of events) lateness[phase].push(Math.max(0, sentAt - time) * 1000)
  },
  onFailure(reason) {
    throw new Error(`The engine failed: ${reason}`)
  },
})

function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)]!
}

async function measure(events: number): Promise<Record<Job, number>> {
  const pulse = { pattern: patternOf(1, sweep(128, 1)), playing: true }
  const set = setWith([pulse, { ...longTake(events), playing: true }])
  await store.call('follow', set)
  engine.post({ type: 'open', set })
  engine.post({ type: 'command', command: { type: 'transport.play' } })
  // Once unmeasured, for the threads to start and the code to warm up.
  for (const job of Object.values(jobs)) await job()
  await sleep(REST_MS)
  const times: Record<Job, number[]> = { save: [], load: [], journal: [] }
  for (let round = 0; round < ROUNDS; round++) {
    phase = 'rest'
    await sleep(REST_MS)
    phase = 'busy'
    for (const job of Object.keys(jobs) as Job[]) {
      const start = performance.now()
      await jobs[job]()
      times[job].push(performance.now() - start)
    }
  }
  phase = undefined
  const [save, load, journal] = Object.values(times).map((list) => percentile(list, 0.5)) as [
    number,
    number,
    number,
  ]
  const megabytes = (statSync(path).size / 1e6).toFixed(1)
  console.log(
    `${events} events, ${megabytes} MB: save ${save.toFixed(0)} ms, load ${load.toFixed(0)} ms, whole journal ${journal.toFixed(0)} ms`,
  )
  return { save, load, journal }
}

const small = await measure(SIZES[0])
const large = await measure(SIZES[1])
await Promise.all([engine.close(), store.close(), files.close()])
rmSync(folder, { recursive: true })

const growths = (['save', 'load'] as const).map((job) => {
  const growth = large[job] / SIZES[1] / (small[job] / SIZES[0])
  console.log(`${job}: ${growth.toFixed(2)}× the cost for each event (target: at most ${MAX_GROWTH})`)
  return growth
})
const [rest, busy] = Object.entries(lateness).map(([name, values]) => {
  const [p50, p99, max] = [0.5, 0.99, 1].map((share) => percentile(values, share).toFixed(3))
  console.log(`Lateness, ${name}: p50 ${p50}, p99 ${p99}, most ${max} ms, of ${values.length} events`)
  return percentile(values, 0.99)
})
const added = busy! - rest!
console.log(`Files add ${added.toFixed(3)} ms at p99 (target: at most ${MAX_ADDED_LATENESS_MS})`)
process.exitCode = Math.max(...growths) <= MAX_GROWTH && added <= MAX_ADDED_LATENESS_MS ? 0 : 1
