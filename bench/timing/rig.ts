import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { setEnvironmentData } from 'node:worker_threads'
import type { KnobSet } from '../../src/core/model/set/set'
import { VIRTUAL_OUTPUT } from '../../src/main/live/ports/system'
import { PRIORITY } from '../../src/main/live/time/priority'
import { startLiveEngine, until, type LiveEngine } from '../../tests/support/live-engine'

/** A control change on MIDI channel 16. */
export const THRU_STATUS = 0xbf

const newLog = (): Float64Array => new Float64Array(new SharedArrayBuffer(8 * 100_000))
export const logs = { lateness: newLog(), thru: newLog() }
setEnvironmentData('probe', { ...logs, thruStatus: THRU_STATUS })

export function takeLog(log: Float64Array): number[] {
  const delays = [...log.subarray(1, 1 + log[0]!)]
  log[0] = 0
  return delays
}

export async function startProbedEngine(set: KnobSet): Promise<LiveEngine> {
  const engine = await startLiveEngine(set, new URL('probe.js', import.meta.url))
  await until('the virtual output', () => engine.hasPort(VIRTUAL_OUTPUT))
  return engine
}

/** JACK wakes a thread in each client once a period. A long one keeps that out of the figures; input needs a short one. */
export function setJackPeriod(frames: number): void {
  if (process.env.JACK_MIDI_ADDON) execFileSync('jack_bufsize', [String(frames)], { stdio: 'ignore' })
}

/** Whether Linux gave the engine the priority that it asks for. KNOBLOOP_REALTIME=0 measures without. */
export function hasRealTimeThread(): boolean {
  const tasks = '/proc/self/task'
  const priorityOf = (id: string): string =>
    readFileSync(`${tasks}/${id}/stat`, 'utf8').split(') ')[1]!.split(' ')[37]!
  return existsSync(tasks) && readdirSync(tasks).some((id) => Number(priorityOf(id)) === PRIORITY.engine)
}

export function quantile(values: readonly number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * fraction))]!
}

export const ms = (seconds: number): string => `${(seconds * 1000).toFixed(3)} ms`

export function check(target: string, met: boolean): void {
  console.log(`${met ? 'met   ' : 'MISSED'} ${target}`)
  if (!met) process.exitCode = 1
}
