import { setTimeout as sleep } from 'node:timers/promises'
import type { Worker } from 'node:worker_threads'
import { messageOf } from '../../core/util/user-error'
import { failureReported } from './supervisor'

const CHECK_MS = 500
const HUNG_SECONDS = 3
/** The longer limit, for starting up and for work on millions of events. */
const BUSY_SECONDS = 60
const CELL = { beats: 0, isPrompt: 1, count: 2 } as const

/** The sign of life that a thread gives in shared memory, at least once a second. */
export class Heartbeat {
  private readonly cells: Int32Array

  constructor(readonly memory = new SharedArrayBuffer(4 * CELL.count)) {
    this.cells = new Int32Array(memory)
  }

  get beats(): number {
    return Atomics.load(this.cells, CELL.beats)
  }

  /** Also true before the first beat. */
  get busy(): boolean {
    return Atomics.load(this.cells, CELL.isPrompt) === 0
  }

  /** `busy` warns that the next beat may be long in coming. */
  beat(busy = false): void {
    Atomics.store(this.cells, CELL.isPrompt, busy ? 0 : 1)
    Atomics.add(this.cells, CELL.beats, 1)
  }
}

/** Calls `onFailure` once if a worker throws, hangs, or ends with any code but 0. */
export class Watchdog {
  readonly exited: Promise<unknown>
  hasFailed = false
  private isWatching = true
  private readonly timer: NodeJS.Timeout | undefined

  constructor(
    worker: Worker,
    private readonly onFailure: (reason: string) => void,
    heartbeat?: Heartbeat,
  ) {
    this.exited = new Promise((resolve) => worker.once('exit', resolve))
    worker.on('error', (error: NodeJS.ErrnoException | null) => {
      if (this.isWatching && error?.stack) failureReported.emit(error.stack)
      const isOutOfMemory = error?.code === 'ERR_WORKER_OUT_OF_MEMORY'
      this.fail(isOutOfMemory ? 'it needed more memory than Knobloop allows' : messageOf(error))
    })
    worker.on('exit', (code) => (code === 0 ? this.stop() : this.fail(`it ended with code ${code}`)))
    if (heartbeat) this.timer = this.listenTo(heartbeat)
  }

  stop(): void {
    this.isWatching = false
    clearInterval(this.timer)
  }

  /** Stops watching, and resolves to whether the worker ended in time. One that has failed is not waited for. */
  endsWithin(ms: number): Promise<boolean> {
    this.stop()
    return settlesWithin(this.exited, this.hasFailed ? 0 : ms)
  }

  /** It counts checks, not time, so a sleeping computer is not a hang. */
  private listenTo(heartbeat: Heartbeat): NodeJS.Timeout {
    let { beats } = heartbeat
    let missed = 0
    return setInterval(() => {
      missed = heartbeat.beats === beats ? missed + 1 : 0
      beats = heartbeat.beats
      const seconds = heartbeat.busy ? BUSY_SECONDS : HUNG_SECONDS
      if (missed * CHECK_MS >= seconds * 1000) this.fail(`it did not respond for ${seconds} seconds`)
    }, CHECK_MS)
  }

  private fail(reason: string): void {
    if (!this.isWatching) return
    this.stop()
    this.hasFailed = true
    this.onFailure(reason)
  }
}

export async function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  const timeout = new AbortController()
  const settled = await Promise.race([promise.then(() => true), sleep(ms, false, { signal: timeout.signal })])
  timeout.abort()
  return settled
}
