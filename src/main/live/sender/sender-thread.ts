import { MessageChannel, Worker } from 'node:worker_threads'
import { skipCleanUpAtExit } from '../../system/exit'
import { Wakeup } from '../../threads/wakeup'
import { Heartbeat, Watchdog } from '../../threads/watchdog'
import type { SenderConnection, SenderData, SharedLedger, ToSender } from './protocol'
import { SendQueue } from './queue'

const CLOSE_MS = 3000
/** The least that V8 allows, so that the sender's few allocations keep to pages that it has already used. */
const HEAP = { maxYoungGenerationSizeMb: 1.5 }

/** Owns the worker that runs a `Sender`. It is the main thread's, so it outlives a failed engine and ends its notes. */
export class SenderThread {
  readonly connection: SenderConnection
  private readonly worker: Worker
  private readonly watchdog: Watchdog
  private readonly replaced = new Int32Array(new SharedArrayBuffer(4))

  /** `ledgers` is kept up to date, for a successor. */
  constructor(
    entry: URL,
    engineWakeup: Wakeup,
    ledgers: Map<string, SharedArrayBuffer>,
    onFailure: (reason: string) => void,
  ) {
    const { port1, port2 } = new MessageChannel()
    const heartbeat = new Heartbeat()
    this.connection = {
      messages: port1,
      queue: new SendQueue().memory,
      wakeup: new Wakeup().memory,
      inbox: new Wakeup().memory,
    }
    const workerData: SenderData = {
      ...this.connection,
      messages: port2,
      engineWakeup: engineWakeup.memory,
      heartbeat: heartbeat.memory,
      ledgers,
      replaced: this.replaced,
    }
    this.worker = new Worker(entry, { workerData, transferList: [port2], resourceLimits: HEAP })
    this.worker.on('message', ({ name, memory }: SharedLedger) => ledgers.set(name, memory))
    this.watchdog = new Watchdog(this.worker, onFailure, heartbeat)
  }

  /** Resolves when every note is released and the outputs are closed, or when that is left to a successor. */
  async close(): Promise<void> {
    this.worker.postMessage({ type: 'close' } satisfies ToSender)
    new Wakeup(this.connection.inbox).notify()
    new Wakeup(this.connection.wakeup).notify()
    if (await this.watchdog.endsWithin(CLOSE_MS)) return
    // It is stuck in a driver, and ends by itself if that ever returns. If it were terminated and the driver then
    // failed, the addon could not throw, and would abort the process.
    Atomics.store(this.replaced, 0, 1)
    this.worker.removeAllListeners('message').unref()
    skipCleanUpAtExit(this.watchdog.exited)
  }
}
