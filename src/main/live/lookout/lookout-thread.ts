import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { currentThreadId } from '../scheduling/linux'
import { eventLoopDescriptor } from '../scheduling/native'
import { expectIn, openAlarms } from './alarms'
import type { LookoutData } from './lookout'

export interface Lookout {
  readonly alarm: number
  /** The thread will have work after this long. It is watched from then until it sleeps. */
  expectIn(seconds: number): void
  dismiss(): void
}

/** Starts a thread that runs `keepLookout` for the calling one, if the system allows. */
export function startLookout(sleepsIn: 'doorbell' | 'eventLoop'): Lookout | undefined {
  const alarm = availableParallelism() > 1 ? (openAlarms()?.create() ?? 0) : 0
  if (alarm <= 0) return undefined
  const dismissed = new Int32Array(new SharedArrayBuffer(4))
  try {
    const entry = new URL(/* @vite-ignore */ './lookout-thread.js', import.meta.url)
    const eventLoop = sleepsIn === 'eventLoop' ? eventLoopDescriptor() : undefined
    const workerData: LookoutData = { threadId: currentThreadId(), alarm, eventLoop, dismissed }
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
      expectIn(alarm, 0)
    },
  }
}
