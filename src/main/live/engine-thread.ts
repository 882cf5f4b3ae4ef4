import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import { messageOf } from '../../core/util/user-error'
import { runExitHandlers } from './interrupt'
import { Ledger } from './ports/ledger'
import { releaseAbandoned } from './ports/rescue'
import type { SystemPort } from './ports/system'
import type {
  EngineThreadData,
  FromEngineThread,
  LiveOptions,
  ToSupervisor,
  ToEngineThread,
} from './protocol'
import { Doorbell } from './time/doorbell'
import { Heartbeat, watchHeartbeat } from './watchdog'

// How long to wait for the thread to end: when asked to close, after it has failed, and after each forced step.
const CLOSE_MS = 5000
const DYING_MS = 300
const EXIT_MS = 1500

export interface EngineThreadOptions extends LiveOptions {
  onMessage(message: FromEngineThread): void
  /** The thread died or hung, and its notes have been released. Make a new one to go on. Called at most once. */
  onFailure(reason: string): void
  /** The time of a `playFor` is up. */
  onFinished?(): void
  /** The thread's built script, for a caller that does not lie beside it. */
  readonly entry?: URL
}

/**
 * Owns the worker that runs the live engine: starts it, watches its heartbeat, and releases its notes if it dies or
 * hangs.
 */
export class EngineThread {
  private readonly name = `engine ${randomUUID()}`
  private readonly doorbell = new Doorbell()
  private readonly usedOutputs = new Map<string, { port: SystemPort; ledger: Ledger }>()
  private readonly worker: Worker
  private readonly exited: Promise<true>
  private readonly stopWatching: () => void
  private ending: Promise<void> | undefined

  constructor(private readonly options: EngineThreadOptions) {
    const {
      ports,
      silent,
      deferSetUp,
      noScripts,
      entry = new URL(/* @vite-ignore */ './engine-thread.js', import.meta.url),
    } = options
    const heartbeat = new Heartbeat()
    const workerData: EngineThreadData = {
      ports,
      silent,
      deferSetUp,
      noScripts,
      doorbell: this.doorbell.memory,
      heartbeat: heartbeat.memory,
    }
    this.worker = new Worker(entry, { name: this.name, workerData })
    this.exited = new Promise((resolve) => this.worker.once('exit', () => resolve(true)))
    this.worker.on('message', (message) => this.receive(message))
    this.worker.on('error', (error) => this.fail(messageOf(error)))
    this.worker.on('exit', (code) => this.fail(`it ended with code ${code}`))
    this.stopWatching = watchHeartbeat(heartbeat, (seconds) =>
      this.fail(`it did not respond for ${seconds} seconds`),
    )
  }

  post(message: ToEngineThread): void {
    this.worker.postMessage(message)
    this.doorbell.ring()
  }

  /** Resolves when every note is released and the ports are closed. The last update comes before that. */
  close(): Promise<void> {
    this.post({ type: 'close' })
    return (this.ending ??= this.end(CLOSE_MS))
  }

  private receive(message: FromEngineThread | ToSupervisor): void {
    if (message.type === 'finished') return this.options.onFinished?.()
    if (message.type !== 'outputOpened') return this.options.onMessage(message)
    this.usedOutputs.set(message.port.name, { port: message.port, ledger: new Ledger(message.ledger) })
  }

  private fail(reason: string): void {
    this.ending ??= this.end(DYING_MS).then(() => this.options.onFailure(reason))
  }

  /** Escalates until the thread has ended: wait, run its exit handlers, then terminate it. */
  private async end(patienceMs: number): Promise<void> {
    this.stopWatching()
    if (!(await this.exitsWithin(patienceMs))) {
      await runExitHandlers(this.name, EXIT_MS).catch(() => {})
      void this.worker.terminate()
      await this.exitsWithin(EXIT_MS)
      this.worker.unref()
    }
    this.worker.removeAllListeners('message')
    releaseAbandoned([...this.usedOutputs.values()])
  }

  private async exitsWithin(ms: number): Promise<boolean> {
    const timeout = new AbortController()
    const exited = await Promise.race([this.exited, sleep(ms, false, { signal: timeout.signal })])
    timeout.abort()
    return exited
  }
}
