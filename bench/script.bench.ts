// How long a runaway script holds the engine, and what ordinary scripting costs.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { createEngine, type Engine } from '../src/core/engine/engine'
import { emptySet } from '../src/core/model/set/set'
import { FATAL_RUNAWAYS, RUNAWAYS, withRunaway } from '../tests/script/runaways'

const LIMIT_MS = 100
const CASES = { ...RUNAWAYS, ...FATAL_RUNAWAYS }

function time(action: () => void): number {
  const start = performance.now()
  action()
  return performance.now() - start
}

async function started(script: string): Promise<Engine> {
  const engine = await createEngine({ set: { ...emptySet(), script }, realTime: true })
  engine.command({ type: 'transport.play' })
  return engine
}

/** In a process of its own, so that nothing is warm, as on the night. */
async function measureRunaway(name: string): Promise<void> {
  const engine = await started(withRunaway(CASES[name]![0]))
  let wasReported = false
  engine.events.listen(({ type }) => (wasReported ||= type === 'error'))
  // The script has been playing for a moment when it goes wrong.
  await new Promise((resolve) => setTimeout(resolve, 200))
  const milliseconds = time(() => engine.advanceTo(0.9))
  console.log(wasReported ? milliseconds : Infinity)
}

async function measureCosts(): Promise<void> {
  const empty = await createEngine({ set: emptySet() })
  const start = performance.now()
  await empty.prepareScripts()
  console.log(`Loading QuickJS and the API, through tsx: ${(performance.now() - start).toFixed(0)} ms`)

  const waker = await started('clock.run(async () => { for (;;) await clock.sleep(0.01) })')
  waker.advanceTo(200)
  console.log(`A wake-up: ${(time(() => waker.advanceTo(1200)) / 100).toFixed(1)} µs`)

  const example = await started(readFileSync('resources/examples/4-drifting-bass.js', 'utf8'))
  const reruns = Array.from({ length: 21 }, () => time(() => example.command({ type: 'script.run' })))
  console.log(`Running an example again: ${reruns.sort((a, b) => a - b)[10]!.toFixed(1)} ms (median of 21)`)
}

const [only] = process.argv.slice(2)
if (only) await measureRunaway(only)
else {
  await measureCosts()
  console.log(`\nMilliseconds until a runaway is ended (target: under ${LIMIT_MS})`)
  for (const name of Object.keys(CASES)) {
    const milliseconds = Number(execFileSync(process.execPath, [...process.execArgv, process.argv[1]!, name]))
    console.log(`${milliseconds.toFixed(0).padStart(5)}  ${name}`)
    if (!(milliseconds < LIMIT_MS)) process.exitCode = 1
  }
}
