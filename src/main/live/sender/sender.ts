import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { MidiBytes } from '../../../core/model/midi/message'
import { monotonicNow } from '../../system/monotonic'
import { requestPriority } from '../../system/priority/priority'
import { Wakeup } from '../../threads/wakeup'
import { Heartbeat } from '../../threads/watchdog'
import type { FromPortThread, PortThreadData, RingMemory, ToPortThread } from '../ports/protocol'
import { Dispatcher, type DispatchTarget } from './dispatcher'
import { Ledger } from './ledger'
import { OutputPort } from './output-port'
import { SendQueue } from './queue'
import { Sleeper } from './sleeper'
import { TimingLog } from './timing-log'

const HOUSEKEEPING_SECONDS = 1
/** Under a flood, the heartbeat and the inbox still get their turn this often. */
const STEPS_PER_TURN = 32

/** What a sender shares with its successors. */
export interface SenderMemory {
  readonly ledger: SharedArrayBuffer
  /** The path of the `TimingLog`. */
  readonly timingLog: string | undefined
}

/**
 * The thread that owns one output and hands it each message on time. It does nothing else, and has a heap of its own,
 * so the engine's compiling, collecting and scripts never hold it up.
 */
export class Sender implements DispatchTarget {
  private readonly grant = requestPriority('realTime')
  private readonly log: TimingLog | undefined
  private readonly queue: SendQueue
  private readonly ledger: Ledger
  private readonly output: OutputPort
  private readonly heartbeat: Heartbeat
  private readonly dispatcher: Dispatcher
  private readonly sleeper: Sleeper
  private readonly wakeup: Wakeup
  private readonly inbox: Wakeup
  private housekeepingDue = 0
  private closing = false

  constructor(
    private readonly parent: MessagePort,
    private readonly data: PortThreadData & RingMemory & SenderMemory,
  ) {
    this.log = data.timingLog ? new TimingLog(data.timingLog) : undefined
    this.heartbeat = new Heartbeat(data.heartbeat)
    this.ledger = new Ledger(data.ledger)
    this.queue = new SendQueue(data.queue)
    this.dispatcher = new Dispatcher(this.queue, this)
    this.wakeup = new Wakeup(data.wakeup)
    this.inbox = new Wakeup(data.inbox)
    this.sleeper = new Sleeper(monotonicNow, this.wakeup, this.grant.tick)
    this.output = new OutputPort(
      {
        onOpening: (isOpening) => this.heartbeat.beat(isOpening),
        onProblem: (text) => this.tellEngine({ type: 'problem', text }),
      },
      this.ledger,
      () => this.isReplaced,
    )
  }

  run(): void {
    try {
      while (!this.isReplaced && this.turn()) continue
    } finally {
      this.output.close()
    }
    this.data.messages.close()
    if (!this.isReplaced) this.log?.save()
  }

  send(bytes: MidiBytes, time: number, immediate: boolean): void {
    this.log?.add(time, bytes[0]!, immediate)
    this.output.send(bytes)
  }

  isSounding(bytes: MidiBytes): boolean {
    return this.ledger.isSounding(bytes)
  }

  releaseAll(): void {
    this.output.releaseAll()
  }

  private get isReplaced(): boolean {
    return Atomics.load(this.data.replaced, 0) === 1
  }

  /** Returns false when it is time to close. */
  private turn(): boolean {
    this.wakeup.reset()
    // Read before the inbox, so that every order that came before these messages has been followed.
    const { end } = this.queue
    if (this.inbox.isPending) this.readInbox()
    const now = monotonicNow() + this.sleeper.early
    let due = -Infinity
    for (let steps = 0; steps < STEPS_PER_TURN && due === -Infinity; steps++)
      due = this.dispatcher.step(now, end)
    if (this.closing && due === Infinity) return false
    if (now >= this.housekeepingDue) {
      this.housekeepingDue = now + HOUSEKEEPING_SECONDS
      this.heartbeat.beat()
      this.output.tidy()
    }
    this.sleeper.sleepUntil(Math.min(due, this.housekeepingDue))
    return true
  }

  private readInbox(): void {
    this.inbox.reset()
    for (const port of [this.data.messages, this.parent])
      for (let next; (next = receiveMessageOnPort(port));) this.handle(next.message)
  }

  private handle(message: ToPortThread): void {
    if (message.type === 'close') return void (this.closing = true)
    if (message.type === 'order') this.output.follow(message.order)
    else this.output.reconnect()
    this.tellEngine({ type: 'ready', grant: this.grant })
  }

  private tellEngine(message: FromPortThread): void {
    this.data.messages.postMessage(message)
    new Wakeup(this.data.engineWakeup).notify()
  }
}
