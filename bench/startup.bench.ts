// Needs: rig
// From starting the process to the first frame that shows the demo set, beside an empty Electron window's first frame.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { appCommand, ROOT } from '../tests/support/app'

const RUNS = 9
const MAX_RATIO = 2

const folder = mkdtempSync(join(tmpdir(), 'knobloop-startup-'))

async function millisecondsToReady(subject: 'empty' | 'knobloop'): Promise<number> {
  const { executablePath, args } = appCommand(join(folder, subject))
  const probeArgs = args.map((arg) => (arg === ROOT ? join(import.meta.dirname, 'startup/probe.js') : arg))
  const env = { ...process.env, STARTUP_SUBJECT: subject }
  const start = performance.now()
  const child = spawn(executablePath, probeArgs, {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: 30_000,
  })
  const closed = once(child, 'close')
  for await (const line of createInterface(child.stdout)) {
    if (line !== 'ready') continue
    const elapsed = performance.now() - start
    child.kill('SIGTERM')
    child.stdout.resume()
    await closed
    return elapsed
  }
  throw new Error(`The ${subject} window never became ready`)
}

const times = { empty: [] as number[], knobloop: [] as number[] }
for (let run = 0; run <= RUNS; run++) {
  for (const subject of ['empty', 'knobloop'] as const)
    times[subject].push(await millisecondsToReady(subject))
}
rmSync(folder, { recursive: true, maxRetries: 10 })

const [empty, knobloop] = Object.entries(times).map(([subject, [first, ...later]]) => {
  const sorted = later.toSorted((a, b) => a - b)
  const median = sorted[RUNS >> 1]!
  const spread = `${sorted[0]!.toFixed(0)} to ${sorted.at(-1)!.toFixed(0)}`
  console.log(
    `${subject}: median ${median.toFixed(0)} ms of ${RUNS} (${spread}); new profile ${first!.toFixed(0)} ms`,
  )
  return median
})
const ratio = knobloop! / empty!
console.log(`Ratio ${ratio.toFixed(2)} (target: under ${MAX_RATIO})`)
process.exitCode = ratio < MAX_RATIO ? 0 : 1
