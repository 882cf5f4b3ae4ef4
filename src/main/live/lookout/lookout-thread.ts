import { Worker } from 'node:worker_threads'
import { currentThreadId } from '../scheduling/linux'
import { expectIn, openAlarms } from './alarms'
import type { LookoutData } from './lookout'

const AT_ONCE = 1e-6

export interface Lookout {
  readonly alarm: number
  /** The thread is about to sleep this long. It counts as late from then until its next call. */
  expectIn(seconds: number): void
  dismiss(): void
}

/** Starts a thread that runs `keepLookout` for the calling one, if the system allows. */
export function startLookout(): Lookout | undefined {
  const alarms = openAlarms()
  const alarm = alarms?.create() ?? 0
  if (!alarms || alarm <= 0) return undefined
  const dismissed = new Int32Array(new SharedArrayBuffer(4))
  try {
    const entry = new URL(/* @vite-ignore */ './lookout-thread.js', import.meta.url)
    const workerData: LookoutData = { alarm, threadId: currentThreadId(), dismissed }
    // Without it the music is only less punctual, so no failure of its own may end this thread.
    new Worker(entry, { workerData }).on('error', console.error).unref()
  } catch {
    return undefined
  }
  return {
    alarm,
    expectIn: (seconds) => expectIn(alarm, seconds),
    dismiss() {
      Atomics.store(dismissed, 0, 1)
      alarms.set(alarm, AT_ONCE)
    },
  }
}
