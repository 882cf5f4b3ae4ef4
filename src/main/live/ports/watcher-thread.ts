import { once } from 'node:events'
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads'
import { skipCleanUpAtExit } from '../../system/exit'
import type { Wakeup } from '../../threads/wakeup'
import { Heartbeat, settlesWithin, Watchdog } from '../../threads/watchdog'
import type { WatcherClient } from './serve-watcher'
import type { PortChoice } from './system'

const CLOSE_MS = 1500

let shared: Worker | undefined

function startWorker(entry: URL): Worker {
  const worker = new Worker(entry)
  worker.on('exit', () => shared === worker && (shared = undefined))
  worker.unref()
  // Each engine adds a watchdog.
  return worker.setMaxListeners(0)
}

/**
 * One engine's use of the thread that runs `serveWatcher`. That thread serves engine after engine and is never ended:
 * macOS reports new devices only to the first thread that asked.
 */
export class WatcherThread {
  /** For the engine's thread. */
  readonly messages: MessagePort
  private readonly worker: Worker
  private readonly control: MessagePort
  private readonly closed: Promise<unknown>
  private readonly watchdog: Watchdog

  constructor(entry: URL, choice: PortChoice, engineWakeup: Wakeup, onFailure: (reason: string) => void) {
    const [messages, control, heartbeat] = [new MessageChannel(), new MessageChannel(), new Heartbeat()]
    const client: WatcherClient = {
      messages: messages.port2,
      control: control.port2,
      wakeup: engineWakeup.memory,
      heartbeat: heartbeat.memory,
      choice,
    }
    this.messages = messages.port1
    this.control = control.port1
    this.closed = once(this.control, 'close')
    this.worker = shared ??= startWorker(entry)
    this.worker.postMessage(client, [client.messages, client.control])
    this.watchdog = new Watchdog(this.worker, onFailure, heartbeat)
  }

  /** Resolves when the scans have ended, or at once after a failure. */
  async close(): Promise<void> {
    this.watchdog.stop()
    this.control.postMessage('close')
    skipCleanUpAtExit(this.closed)
    if (!this.watchdog.hasFailed) await settlesWithin(this.closed, CLOSE_MS)
    else if (shared === this.worker) shared = undefined
  }
}
