import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { MidiBytes } from '../../../core/model/midi/message'
import { startLookout } from '../lookout/lookout-thread'
import { Outputs } from '../ports/outputs'
import { askForTimeliness, mayUseRealTime } from '../scheduling/ask'
import { prepareForRealtimeKit } from '../scheduling/realtime-kit'
import { Doorbell } from '../time/doorbell'
import { monotonicNow } from '../time/monotonic'
import { Heartbeat } from '../watchdog'
import { Dispatcher, type Wire } from './dispatcher'
import type { FromSender, SenderData, SenderToSupervisor, ToSender } from './protocol'
import { SendQueue } from './queue'
import { Sleeper } from './sleeper'
import { TimingLog } from './timing-log'

const CHORE_SECONDS = 1
const STEPS_PER_TURN = 32
/** Enough for V8 to optimise a function. */
const WARM_UP_CALLS = 30_000
/** Enough garbage to pass through both halves of the thread's young generation twice. */
const WARM_UP_KILOBYTES = 6000

/**
 * The thread that owns the outputs and hands each message to its port on time. It does nothing else, and has a heap
 * of its own, so the engine's compiling, collecting and scripts never hold it up.
 */
export class Sender implements Wire {
  private grant = askForTimeliness('realTime')
  private readonly names: string[] = []
  private readonly log = TimingLog.ifWanted()
  private readonly queue: SendQueue
  private readonly outputs: Outputs
  private readonly dispatcher: Dispatcher
  private readonly sleeper: Sleeper
  private readonly doorbell: Doorbell
  private readonly mail: Doorbell
  private readonly engineDoorbell: Doorbell
  private readonly heartbeat: Heartbeat
  /** When this turn began. */
  private now = monotonicNow()
  private choresDue = 0
  private closing = false

  constructor(
    private readonly supervisor: MessagePort,
    private readonly data: SenderData,
  ) {
    this.queue = new SendQueue(data.queue)
    this.dispatcher = new Dispatcher(this.queue, this)
    this.doorbell = new Doorbell(data.doorbell)
    this.doorbell.preferFutex()
    this.mail = new Doorbell(data.mail)
    this.engineDoorbell = new Doorbell(data.engineDoorbell)
    this.heartbeat = new Heartbeat(data.heartbeat)
    this.sleeper = new Sleeper(monotonicNow, this.doorbell, this.grant.tick)
    if (!this.grant.realTime) this.sleeper.lookout = startLookout('doorbell')
    this.doorbell.setsAlarm(this.sleeper.lookout?.alarm ?? 0)
    this.outputs = new Outputs(
      {
        onLedger: (name, { memory }) => this.tellSupervisor({ type: 'ledger', name, memory }),
        onProblem: (text) => this.tellEngine({ type: 'problem', text }),
      },
      data.ledgers,
      () => this.isGivenUp,
    )
    const threadId = !this.grant.realTime && mayUseRealTime() ? prepareForRealtimeKit() : undefined
    if (threadId !== undefined) this.tellSupervisor({ type: 'wantsRealTime', threadId })
  }

  run(): void {
    warmUp()
    try {
      while (!this.isGivenUp && this.turn()) continue
    } finally {
      this.dismissLookout()
      this.outputs.close()
    }
    this.data.link.close()
    if (!this.log || this.isGivenUp) return
    // Writing a long log would outrun RealtimeKit's limit.
    askForTimeliness('prompt')
    this.log.save()
  }

  send(port: number, bytes: MidiBytes, time: number, rushed: boolean): void {
    this.log?.add(time, bytes[0]!, rushed)
    this.outputs.send(this.names[port]!, bytes)
  }

  isSounding(port: number, bytes: MidiBytes): boolean {
    return this.outputs.isSounding(this.names[port]!, bytes)
  }

  releaseAll(): void {
    this.outputs.releaseAll()
  }

  private get isGivenUp(): boolean {
    return Atomics.load(this.data.givenUp, 0) === 1
  }

  /** Returns false when it is time to close. */
  private turn(): boolean {
    const { sleeper, queue } = this
    this.doorbell.answer()
    // Read before the mail, so that the port of every message up to here has been named.
    const { end } = queue
    if (this.mail.rung) this.readMail()
    const { now } = this
    const dueBy = now + sleeper.early
    let due = -Infinity
    for (let steps = 0; steps < STEPS_PER_TURN && due === -Infinity; steps++)
      due = this.dispatcher.step(dueBy, end)
    if (this.closing && due === Infinity) return false
    if (dueBy >= this.choresDue) this.doChores(now)
    this.now = sleeper.sleepUntil(due < this.choresDue ? due : this.choresDue)
    return true
  }

  private doChores(now: number): void {
    this.choresDue = now + CHORE_SECONDS
    this.heartbeat.beat()
    this.outputs.tidy()
  }

  private readMail(): void {
    this.mail.answer()
    for (const port of [this.data.link, this.supervisor])
      for (let next; (next = receiveMessageOnPort(port));) this.handle(next.message)
    // Opening a port can take long.
    this.now = monotonicNow()
  }

  private handle(message: ToSender | { readonly type: 'realTimeGranted' }): void {
    switch (message.type) {
      case 'name':
        return void this.names.push(message.name)
      case 'listed':
        if (message.virtual) this.outputs.openVirtual()
        this.outputs.setListed(message.ports)
        return this.reportReady()
      case 'wanted':
        return this.outputs.keepOpen(message.names)
      case 'reconnect':
        return this.outputs.reconnect(message.only)
      case 'realTimeGranted':
        this.grant = { ...this.grant, realTime: true, granted: ['real-time priority, through RealtimeKit'] }
        this.dismissLookout()
        return this.reportReady()
      case 'close':
        this.closing = true
    }
  }

  private dismissLookout(): void {
    this.doorbell.setsAlarm(0)
    this.sleeper.lookout?.dismiss()
    this.sleeper.lookout = undefined
  }

  private reportReady(): void {
    this.tellEngine({ type: 'ready', hasVirtual: this.outputs.hasVirtual, grant: this.grant })
  }

  private tellEngine(message: FromSender): void {
    this.data.link.postMessage(message)
    this.engineDoorbell.ring()
  }

  private tellSupervisor(message: SenderToSupervisor): void {
    this.supervisor.postMessage(message)
  }
}

function warmUp(): void {
  // Until it is optimised, reading the clock leaves garbage, and a collection takes a millisecond.
  for (let call = 0; call < WARM_UP_CALLS; call++) monotonicNow()
  // V8 still boxes a few numbers at each waking. The first use of a page can take milliseconds, so it happens now.
  for (let kilobyte = 0; kilobyte < WARM_UP_KILOBYTES; kilobyte++) new Array<number>(128).fill(0).reverse()
}
