import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads'
import type { Supervised } from './supervisor'
import { Heartbeat, Watchdog } from './watchdog'

const CLOSE_MS = 1000

/** Owns a watched worker for a thread that cannot wait for events, and so fetches its messages. */
export class PolledThread<ToThread, FromThread> implements Supervised {
  private readonly messages: MessagePort
  private readonly worker: Worker
  private readonly watchdog: Watchdog

  /** The worker's data is `data`, with its end of `messages` and its `heartbeat`. */
  constructor(entry: URL, data: object, fail: (reason: string) => void) {
    const { port1, port2 } = new MessageChannel()
    const heartbeat = new Heartbeat()
    const workerData = { ...data, messages: port2, heartbeat: heartbeat.memory }
    this.messages = port1
    this.worker = new Worker(entry, { workerData, transferList: [port2] })
    this.watchdog = new Watchdog(this.worker, fail, heartbeat)
  }

  post(message: ToThread | { readonly type: 'close' }): void {
    this.messages.postMessage(message)
  }

  receive(): FromThread | undefined {
    return receiveMessageOnPort(this.messages)?.message as FromThread | undefined
  }

  /** Resolves when it has sent its last packets. */
  async close(): Promise<void> {
    this.post({ type: 'close' })
    if (!(await this.watchdog.endsWithin(CLOSE_MS))) void this.worker.terminate()
  }
}
