import { spawnSync } from 'node:child_process'
import { readlinkSync } from 'node:fs'
import { basename } from 'node:path'

/** Above every ordinary thread, and below the audio threads of Chromium, JACK and PipeWire. */
export const PRIORITY = { engine: 2, ports: 1 } as const

/** The kernel's number for the calling thread, on Linux. */
export function kernelThreadId(): string | undefined {
  try {
    return basename(readlinkSync('/proc/thread-self'))
  } catch {
    return undefined
  }
}

/**
 * On a busy machine an ordinary thread waits milliseconds for a core. Linux gives real-time priority to users with an
 * `rtprio` limit, as the audio group usually has. Node cannot ask for it, so `chrt` does; a refusal changes nothing.
 */
export function askForRealTime(threadId: string | undefined, priority: number): void {
  if (threadId === undefined || process.env.KNOBLOOP_REALTIME === '0') return
  spawnSync('chrt', ['--fifo', '--pid', String(priority), threadId], { stdio: 'ignore', timeout: 2000 })
}
