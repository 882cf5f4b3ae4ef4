import { once } from 'node:events'
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads'
import { messageOf } from '../../../core/util/user-error'
import type { Doorbell } from '../time/doorbell'
import { Heartbeat, settlesWithin, watchHeartbeat } from '../watchdog'
import type { PortsOrder } from './serve-ports'
import { skipCleanUpAtExit } from './skip-clean-up'
import type { PortChoice } from './system'

const CLOSE_MS = 1500

let shared: Worker | undefined

function startWorker(entry: URL): Worker {
  const worker = new Worker(entry)
  const forget = (): void => void (shared === worker && (shared = undefined))
  worker.on('error', forget).on('exit', forget)
  // Its only message says that it has abandoned a handle.
  worker.once('message', () => skipCleanUpAtExit()).unref()
  return worker
}

/**
 * One engine's hold on the thread that runs `servePorts`. That thread serves engine after engine and is never ended:
 * macOS reports new devices only to the first thread that asked, and on Windows it may hold handles that must not close.
 */
export class PortsThread {
  /** For the engine's thread. */
  readonly link: MessagePort
  private readonly worker: Worker
  private readonly control: MessagePort
  private readonly closed: Promise<unknown>
  private readonly stopWatching: () => void

  /** `onFailure` is called at most once. */
  constructor(
    entry: URL,
    choice: PortChoice,
    doorbell: Doorbell,
    private readonly onFailure: (reason: string) => void,
  ) {
    const [link, control, heartbeat] = [new MessageChannel(), new MessageChannel(), new Heartbeat()]
    const order: PortsOrder = {
      link: link.port2,
      control: control.port2,
      doorbell: doorbell.memory,
      heartbeat: heartbeat.memory,
      choice,
    }
    this.link = link.port1
    this.control = control.port1
    this.closed = once(this.control, 'close')
    this.worker = shared ??= startWorker(entry)
    this.worker.postMessage(order, [order.link, order.control])
    this.worker.on('error', this.fail).on('exit', this.onExit)
    this.stopWatching = watchHeartbeat(heartbeat, () => this.fail('a driver did not respond'))
  }

  /** Resolves when the inputs are closed. */
  async close(): Promise<void> {
    this.stopWatching()
    this.worker.off('error', this.fail).off('exit', this.onExit)
    this.control.postMessage('close')
    skipCleanUpAtExit(this.closed)
    await settlesWithin(this.closed, CLOSE_MS)
  }

  private readonly onExit = (code: number): void => this.fail(`it ended with code ${code}`)

  private readonly fail = (error: unknown): void => {
    if (shared === this.worker) shared = undefined
    void this.close()
    this.onFailure(messageOf(error))
  }
}
