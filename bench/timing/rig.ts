import { execFileSync, spawn } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { STATUS } from '../../src/core/model/midi/message'
import type { KnobSet } from '../../src/core/model/set/set'
import { VIRTUAL_OUTPUT } from '../../src/main/live/ports/system'
import { startLiveEngine, until, type LiveEngine } from '../../tests/support/live-engine'
import { readTimingLog, type SentMessage } from '../../tests/support/timing-log'

/** MIDI channel 16, as it is in a status byte. */
export const THRU_CHANNEL = 0x0f

/** Key pressure is the feedback guard's probe, which nobody played. */
export const isThru = ({ live, status }: SentMessage): boolean =>
  live && status < STATUS.sysEx && (status & 0x0f) === THRU_CHANNEL && (status & 0xf0) !== STATUS.polyPressure

/** What had a due time. The releases that Stop causes are live playing, and have none. */
export function scheduled(messages: readonly SentMessage[]): SentMessage[] {
  if (messages.some((message) => message.live && (message.status & 0xf0) === STATUS.cc && !isThru(message)))
    throw new Error('Knobloop has heard a baseline, and passed it on')
  return messages.filter(({ live }) => !live)
}

export const lateness = (messages: readonly SentMessage[]): number[] =>
  messages.map(({ due, sent }) => sent - due)

export async function startLoggedEngine(
  set: KnobSet,
): Promise<LiveEngine & { closeAndRead(): Promise<SentMessage[]> }> {
  const log = join(mkdtempSync(join(tmpdir(), 'knobloop-timing-')), 'log.csv')
  process.env.KNOBLOOP_TIMING_LOG = log
  const engine = await startLiveEngine(set)
  delete process.env.KNOBLOOP_TIMING_LOG
  await until('the virtual output', () => engine.hasPort(VIRTUAL_OUTPUT))
  async function closeAndRead(): Promise<SentMessage[]> {
    await engine.thread.close()
    const messages = readTimingLog(log)
    rmSync(dirname(log), { recursive: true })
    return messages
  }
  return Object.assign(engine, { closeAndRead })
}

/** JACK wakes a thread in each client once a period. A long one keeps that out of the figures; input needs a short one. */
export function setJackPeriod(frames: number): void {
  if (process.env.JACK_MIDI_ADDON) execFileSync('jack_bufsize', [String(frames)], { stdio: 'ignore' })
}

/** Seconds for which a virtual machine's cores were ready to run, but its host ran something else. */
function stolenSeconds(): number {
  if (process.platform !== 'linux') return 0
  return Number(readFileSync('/proc/stat', 'utf8').split(/\s+/)[8]) / 100
}

/** Each core gets a process that spins, and rests for 1.5 ms after each 20: a host throttles cores that never rest. */
export async function withCoresBusy<Result>(measure: () => Promise<Result>): Promise<Result> {
  const spin = `
    const nap = new Int32Array(new SharedArrayBuffer(4))
    for (const end = Date.now() + 120_000; Date.now() < end; ) {
      for (const pause = Date.now() + 20; Date.now() < pause; );
      Atomics.wait(nap, 0, 0, 1.5)
    }`
  const hogs = Array.from({ length: availableParallelism() }, () => spawn(process.execPath, ['-e', spin]))
  const [stolen, start] = [stolenSeconds(), performance.now()]
  try {
    return await measure()
  } finally {
    for (const hog of hogs) hog.kill()
    const share = (stolenSeconds() - stolen) / hogs.length / ((performance.now() - start) / 1000)
    console.log(
      `Meanwhile a host took ${(share * 100).toFixed(1)} % of the cores' time. About 1 % decides p99.`,
    )
  }
}

export function quantile(values: readonly number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * fraction))]!
}

export const ms = (seconds: number): string => `${(seconds * 1000).toFixed(3)} ms`

export function spread(delays: readonly number[]): string {
  const figures = [0.5, 0.95, 0.99, 0.999, 1].map((fraction) =>
    (quantile(delays, fraction) * 1000).toFixed(2),
  )
  // One stall of the machine can decide p99, so the middle one of five stretches of the run is shown too.
  const stretches = [0, 1, 2, 3, 4].map((n) =>
    delays.slice((n * delays.length) / 5, ((n + 1) * delays.length) / 5),
  )
  const typical = quantile(
    stretches.map((stretch) => quantile(stretch, 0.99)),
    0.5,
  )
  return `p50 / p95 / p99 / p99.9 / max: ${figures.join(' / ')} ms, of ${delays.length}; median fifth's p99 ${ms(typical)}`
}

export function check(target: string, met: boolean): void {
  console.log(`${met ? 'met   ' : 'MISSED'} ${target}`)
  if (!met) process.exitCode = 1
}
