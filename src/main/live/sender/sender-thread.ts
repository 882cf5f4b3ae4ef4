import { MessageChannel, Worker } from 'node:worker_threads'
import { messageOf } from '../../../core/util/user-error'
import { skipCleanUpAtExit } from '../ports/skip-clean-up'
import { askRealtimeKit } from '../scheduling/realtime-kit'
import { Doorbell } from '../time/doorbell'
import { Heartbeat, settlesWithin, watchHeartbeat } from '../watchdog'
import type { SenderConnection, SenderData, SenderToSupervisor } from './protocol'
import { SendQueue } from './queue'

const CLOSE_MS = 3000
/** The least that V8 allows, so that the sender's few allocations keep to pages that it has already used. */
const HEAP = { maxYoungGenerationSizeMb: 1.5 }

/** Owns the worker that runs a `Sender`. It is the main thread's, so it outlives a failed engine and ends its notes. */
export class SenderThread {
  readonly connection: SenderConnection
  private readonly worker: Worker
  private readonly exited: Promise<unknown>
  private readonly stopWatching: () => void
  private readonly givenUp = new Int32Array(new SharedArrayBuffer(4))
  private ended = false

  /** `ledgers` is kept up to date, for a successor. `onFailure` is called at most once. */
  constructor(
    entry: URL,
    engineDoorbell: Doorbell,
    private readonly ledgers: Map<string, SharedArrayBuffer>,
    private readonly onFailure: (reason: string) => void,
  ) {
    const { port1, port2 } = new MessageChannel()
    const heartbeat = new Heartbeat()
    this.connection = {
      link: port1,
      queue: new SendQueue().memory,
      doorbell: new Doorbell().memory,
      mail: new Doorbell().memory,
    }
    const workerData: SenderData = {
      ...this.connection,
      link: port2,
      engineDoorbell: engineDoorbell.memory,
      heartbeat: heartbeat.memory,
      ledgers,
      givenUp: this.givenUp,
    }
    this.worker = new Worker(entry, { workerData, transferList: [port2], resourceLimits: HEAP })
    this.exited = new Promise((resolve) => this.worker.once('exit', resolve))
    this.worker.on('message', (message) => this.receive(message))
    this.worker.on('error', (error) => this.fail(messageOf(error)))
    // It ends with 0 when the engine has told it to close.
    this.worker.on('exit', (code) =>
      code === 0 ? this.stopWatching() : this.fail(`it ended with code ${code}`),
    )
    this.stopWatching = watchHeartbeat(heartbeat, () => this.fail('a driver did not respond'))
  }

  /** Resolves when every note is released and the outputs are closed. */
  async close(): Promise<void> {
    this.ended = true
    this.stopWatching()
    this.post('close')
    if (!(await settlesWithin(this.exited, CLOSE_MS))) this.giveUp()
  }

  private receive(message: SenderToSupervisor): void {
    if (message.type === 'ledger') this.ledgers.set(message.name, message.memory)
    else void askRealtimeKit(message.threadId).then((granted) => granted && this.post('realTimeGranted'))
  }

  private post(type: 'close' | 'realTimeGranted'): void {
    this.worker.postMessage({ type })
    new Doorbell(this.connection.mail).ring()
    new Doorbell(this.connection.doorbell).ring()
  }

  private fail(reason: string): void {
    if (this.ended) return
    this.ended = true
    this.stopWatching()
    this.giveUp()
    this.onFailure(reason)
  }

  /**
   * One that is stuck in a driver ends by itself if that ever returns. It is not terminated: if the driver then failed,
   * the addon could not throw, and would abort the process.
   */
  private giveUp(): void {
    Atomics.store(this.givenUp, 0, 1)
    new Doorbell(this.connection.doorbell).ring()
    this.worker.removeAllListeners('message').unref()
    skipCleanUpAtExit(this.exited)
  }
}
