import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import {
  check,
  hasRealTimeThread,
  logs,
  ms,
  quantile,
  setJackPeriod,
  startProbedEngine,
  takeLog,
} from './rig'
import { busyMessages, busySet } from './workload'

const ROUNDS = 5
const SECONDS = 2
const WARM_UP_SECONDS = 4

type Scheduler = () => Promise<number[]>

/** They take turns, and each is judged by its median round, so that one stall of the machine decides nothing. */
async function compare<Name extends string>(
  schedulers: Record<Name, Scheduler>,
): Promise<Record<Name, number>> {
  const rounds = Object.entries<Scheduler>(schedulers).map(([name, run]) => ({
    name,
    run,
    all: [] as number[][],
  }))
  for (let round = 0; round < ROUNDS; round++) for (const { run, all } of rounds) all.push(await run())
  const figures = rounds.map(({ name, all }) => {
    const p99 = quantile(
      all.map((delays) => quantile(delays, 0.99)),
      0.5,
    )
    const pooled = all.flat()
    const spread = [0.5, 0.99, 1].map((fraction) => ms(quantile(pooled, fraction))).join(' / ')
    console.log(
      `  ${name.padEnd(10)} p99 ${ms(p99)}   all ${pooled.length} messages, p50 / p99 / max: ${spread}`,
    )
    return [name, p99]
  })
  return Object.fromEntries(figures)
}

async function withCoresBusy<Result>(measure: () => Promise<Result>): Promise<Result> {
  const spin = 'for (const end = Date.now() + 120_000; Date.now() < end; );'
  const hogs = Array.from({ length: availableParallelism() }, () => spawn(process.execPath, ['-e', spin]))
  try {
    return await measure()
  } finally {
    for (const hog of hogs) hog.kill()
  }
}

export async function measureLateness(): Promise<void> {
  setJackPeriod(4096)
  const engine = await startProbedEngine(busySet())
  const messages = await busyMessages(SECONDS)
  const baselines = new Worker(new URL('baselines.js', import.meta.url))
  const baseline = (kind: string) => async (): Promise<number[]> => {
    baselines.postMessage({ kind, messages })
    return (await once(baselines, 'message'))[0]
  }
  async function knobloop(seconds = SECONDS): Promise<number[]> {
    engine.command({ type: 'transport.play' })
    // What is due at the very moment of a command shows the time to obey it, which the baselines are spared.
    await sleep(100)
    takeLog(logs.lateness)
    await sleep(seconds * 1000)
    const delays = takeLog(logs.lateness)
    engine.command({ type: 'transport.stop' })
    await engine.flush()
    return delays
  }
  const schedulers = { knobloop, setTimeout: baseline('setTimeout'), polling: baseline('polling') }
  const first = await knobloop(WARM_UP_SECONDS)
  console.log(
    `Lateness with 16 slots and clock out, ${Math.round(messages.length / SECONDS)} messages a second`,
  )
  console.log(
    `  (p99 of the first ${WARM_UP_SECONDS} s, before the code is compiled: ${ms(quantile(first, 0.99))})`,
  )

  console.log(`  (real-time priority: ${hasRealTimeThread() ? 'granted' : 'not granted'})`)
  console.log('On an idle machine:')
  const idle = await compare(schedulers)
  const idleRatio = idle.knobloop / Math.min(idle.setTimeout, idle.polling)
  check(`p99 is ${idleRatio.toFixed(2)} of the better baseline's (at most 0.2)`, idleRatio <= 0.2)

  console.log('With every core busy:')
  const busy = await withCoresBusy(() => compare(schedulers))
  const busyRatio = busy.knobloop / busy.setTimeout
  check(`p99 is ${busyRatio.toFixed(2)} of setTimeout's (at most 0.5)`, busyRatio <= 0.5)
  await Promise.all([engine.thread.close(), baselines.terminate()])
}
