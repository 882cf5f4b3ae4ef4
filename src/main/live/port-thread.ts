import { MessageChannel, Worker } from 'node:worker_threads'
import { skipCleanUpAtExit } from '../system/exit'
import { Wakeup } from '../threads/wakeup'
import { Heartbeat, Watchdog } from '../threads/watchdog'
import type { PortConnection, PortThreadData, ToPortThread } from './ports/protocol'
import { SendQueue } from './sender/queue'
import type { SenderMemory } from './sender/sender'

/** A sender has messages to finish. A listener that has abandoned a handle never ends. */
const CLOSE_MS = { sender: 3000, listener: 500 }
/** The least that V8 allows, so that the thread's few allocations keep to pages that it has already used. */
const HEAP = { maxYoungGenerationSizeMb: 1.5 }

/** Owns the worker that serves one port. It is the main thread's, so it outlives a failed engine and ends its notes. */
export class PortThread {
  readonly connection: PortConnection
  private readonly worker: Worker
  private readonly watchdog: Watchdog
  private readonly replaced = new Int32Array(new SharedArrayBuffer(4))

  /** It is a listener, unless it is given a sender's memory. */
  constructor(entry: URL, engineWakeup: Wakeup, onFailure: (reason: string) => void, sender?: SenderMemory) {
    const { port1, port2 } = new MessageChannel()
    const heartbeat = new Heartbeat()
    const ring = sender && {
      queue: new SendQueue().memory,
      wakeup: new Wakeup().memory,
      inbox: new Wakeup().memory,
    }
    const data: PortThreadData = {
      messages: port2,
      engineWakeup: engineWakeup.memory,
      heartbeat: heartbeat.memory,
      replaced: this.replaced,
    }
    const workerData = { ...data, ...ring, ...sender }
    this.connection = { messages: port1, ring }
    this.worker = new Worker(entry, { workerData, transferList: [port2], resourceLimits: HEAP })
    // Its only message says that it has abandoned a handle.
    this.worker.once('message', () => skipCleanUpAtExit())
    this.watchdog = new Watchdog(this.worker, onFailure, heartbeat)
  }

  /** Resolves when every note is released and the port is closed, or when that is left to a successor. */
  async close(): Promise<void> {
    const { ring } = this.connection
    this.worker.postMessage({ type: 'close' } satisfies ToPortThread)
    if (ring) for (const memory of [ring.inbox, ring.wakeup]) new Wakeup(memory).notify()
    if (await this.watchdog.endsWithin(ring ? CLOSE_MS.sender : CLOSE_MS.listener)) return
    // It is stuck in a driver, and ends by itself if that ever returns. If it were terminated and the driver then
    // failed, the addon could not throw, and would abort the process.
    Atomics.store(this.replaced, 0, 1)
    this.worker.removeAllListeners('message').unref()
    skipCleanUpAtExit(this.watchdog.exited)
  }
}
