import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { MidiBytes } from '../../../core/model/midi/message'
import { monotonicNow } from '../../system/monotonic'
import { requestPriority } from '../../system/priority/priority'
import { Wakeup } from '../../threads/wakeup'
import { Heartbeat } from '../../threads/watchdog'
import { Dispatcher, type NumberedOutputs } from './dispatcher'
import { OutputPorts } from './output-ports'
import type { FromSender, SenderData, SharedLedger, ToSender } from './protocol'
import { SendQueue } from './queue'
import { Sleeper } from './sleeper'
import { TimingLog } from './timing-log'

const HOUSEKEEPING_SECONDS = 1
/** Under a flood, the heartbeat and the inbox still get their turn this often. */
const STEPS_PER_TURN = 32

/**
 * The thread that owns the outputs and hands each message to its port on time. It does nothing else, and has a heap
 * of its own, so the engine's compiling, collecting and scripts never hold it up.
 */
export class Sender implements NumberedOutputs {
  private readonly grant = requestPriority('realTime')
  private readonly names: string[] = []
  private readonly log = TimingLog.ifWanted()
  private readonly queue: SendQueue
  private readonly outputs: OutputPorts
  private readonly dispatcher: Dispatcher
  private readonly sleeper: Sleeper
  private readonly wakeup: Wakeup
  private readonly inbox: Wakeup
  private housekeepingDue = 0
  private closing = false

  constructor(
    private readonly parent: MessagePort,
    private readonly data: SenderData,
  ) {
    this.queue = new SendQueue(data.queue)
    this.dispatcher = new Dispatcher(this.queue, this)
    this.wakeup = new Wakeup(data.wakeup)
    this.inbox = new Wakeup(data.inbox)
    this.sleeper = new Sleeper(monotonicNow, this.wakeup, this.grant.tick)
    this.outputs = new OutputPorts(
      {
        onLedger: (name, { memory }) => parent.postMessage({ name, memory } satisfies SharedLedger),
        onProblem: (text) => this.tellEngine({ type: 'problem', text }),
      },
      data.ledgers,
      () => this.isReplaced,
    )
  }

  run(): void {
    try {
      while (!this.isReplaced && this.turn()) continue
    } finally {
      this.outputs.close()
    }
    this.data.messages.close()
    if (!this.isReplaced) this.log?.save()
  }

  send(port: number, bytes: MidiBytes, time: number, immediate: boolean): void {
    this.log?.add(time, bytes[0]!, immediate)
    this.outputs.send(this.names[port]!, bytes)
  }

  isSounding(port: number, bytes: MidiBytes): boolean {
    return this.outputs.isSounding(this.names[port]!, bytes)
  }

  releaseAll(): void {
    this.outputs.releaseAll()
  }

  private get isReplaced(): boolean {
    return Atomics.load(this.data.replaced, 0) === 1
  }

  /** Returns false when it is time to close. */
  private turn(): boolean {
    this.wakeup.reset()
    // Read before the inbox, so that the port of every message up to here has been named.
    const { end } = this.queue
    if (this.inbox.isPending) this.readInbox()
    const now = monotonicNow() + this.sleeper.early
    let due = -Infinity
    for (let steps = 0; steps < STEPS_PER_TURN && due === -Infinity; steps++)
      due = this.dispatcher.step(now, end)
    if (this.closing && due === Infinity) return false
    if (now >= this.housekeepingDue) {
      this.housekeepingDue = now + HOUSEKEEPING_SECONDS
      new Heartbeat(this.data.heartbeat).beat()
      this.outputs.tidy()
    }
    this.sleeper.sleepUntil(Math.min(due, this.housekeepingDue))
    return true
  }

  private readInbox(): void {
    this.inbox.reset()
    for (const port of [this.data.messages, this.parent])
      for (let next; (next = receiveMessageOnPort(port));) this.handle(next.message)
  }

  private handle(message: ToSender): void {
    switch (message.type) {
      case 'name':
        return void this.names.push(message.name)
      case 'listed':
        if (message.virtual) this.outputs.openVirtual()
        this.outputs.setListed(message.ports)
        return this.tellEngine({ type: 'ready', hasVirtual: this.outputs.hasVirtual, grant: this.grant })
      case 'keepOpen':
        return this.outputs.keepOpen(message.names)
      case 'reconnect':
        return this.outputs.reconnect(message.only)
      case 'close':
        this.closing = true
    }
  }

  private tellEngine(message: FromSender): void {
    this.data.messages.postMessage(message)
    new Wakeup(this.data.engineWakeup).notify()
  }
}
