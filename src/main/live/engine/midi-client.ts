import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { EngineContext } from '../../../core/model/contract/context'
import type { PortList } from '../../../core/model/contract/midi-commands'
import type { Update } from '../../../core/model/contract/state'
import type { MidiBytes } from '../../../core/model/midi/message'
import { sameData } from '../../../core/util/objects'
import { describeGrant } from '../../system/priority/grant'
import type { LiveClock } from '../live-clock'
import type { InputsInUse, PortReport } from '../ports/port-watcher'
import type { FromPortsThread, ToPortsThread } from '../ports/serve-ports'
import { hasVirtualOutput, VIRTUAL_OUTPUT, type PortChoice } from '../ports/system'
import type { FromSender } from '../sender/protocol'
import { KIND } from '../sender/queue'
import { SenderClient } from '../sender/sender-client'
import { PortsInUse } from './ports-in-use'
import type { MidiThreadChange } from './protocol'

interface MidiListener {
  onMidi(port: string, bytes: number[], time: number): void
  onPorts(list: PortList): void
  onUsesOutputs(uses: boolean): void
}

/** The engine thread's end of the threads that listen to the inputs and send to the outputs. It never waits for them. */
export class MidiClient {
  private readonly inUse: PortsInUse
  private ports: MessagePort | undefined
  private sender: SenderClient | undefined
  private report: PortReport | undefined
  private senderState: Extract<FromSender, { type: 'ready' }> | undefined
  private extraOutputs: readonly string[] = []
  /** Opening one for its first light would hold up the notes. */
  private controllerOutputs: readonly string[] = []
  /** What each thread was last told. */
  private told: { ports?: InputsInUse; sender?: readonly string[] } = {}
  /** No port is opened before a set is, since the set may have it ignored. */
  private hasSet = false

  constructor(
    private readonly engine: EngineContext,
    private readonly choice: PortChoice,
    private readonly clock: LiveClock,
    private readonly listener: MidiListener,
  ) {
    this.inUse = new PortsInUse(engine, () => this.openPortsInUse())
    engine.setOpened.listen(() => {
      this.hasSet = true
      this.openPortsInUse()
    })
  }

  /** An immediate message goes at once, and its `time` is that of its cause. */
  send(port: string, bytes: MidiBytes, time: number, immediate: boolean): void {
    this.sender?.send(immediate ? KIND.immediate : KIND.timed, this.clock.toMonotonic(time), port, bytes)
  }

  /** The notes and ticks that still wait for their time are dropped, and the rest is sent at once. */
  cancelNotes(): void {
    this.sender?.cancelNotes()
  }

  /** Handles one message from either thread; false when there was none. */
  receive(): boolean {
    const message = ((this.ports && receiveMessageOnPort(this.ports)?.message) ?? this.sender?.receive()) as
      FromPortsThread | FromSender | undefined
    if (message) this.handle(message)
    return message !== undefined
  }

  threadChanged(change: MidiThreadChange): void {
    if (change.type === 'failed') return this.threadFailed(change.thread, change.reason)
    this.told[change.type] = undefined
    if (change.type === 'ports') this.ports = change.messages
    else this.sender = new SenderClient(change.connection)
    this.openPortsInUse()
    if (change.type === 'sender') this.listOutputs()
  }

  /** Call it with each update. */
  follow(update: Update | undefined): void {
    const before = this.controllerOutputs
    this.controllerOutputs = update?.live?.midi?.profiles.flatMap(({ outputs }) => outputs) ?? before
    if (update?.set || !sameData(before, this.controllerOutputs) || this.inUse.inputsAreStale)
      this.openPortsInUse()
  }

  /** Keeps these outputs open as well, until the next call. */
  alsoUse(names: readonly string[]): void {
    this.extraOutputs = names
    this.openPortsInUse()
  }

  reconnect(): void {
    this.tellPorts({ type: 'reconnect' })
    this.sender?.post({ type: 'reconnect' })
  }

  /** What is waiting is still sent on time, and then every note is released. */
  closeOutputs(): void {
    this.sender?.post({ type: 'close' })
    this.sender = undefined
  }

  private handle(message: FromPortsThread | FromSender): void {
    switch (message.type) {
      case 'midi':
        return this.listener.onMidi(message.port, message.bytes, this.clock.fromMonotonic(message.time))
      case 'ports':
        this.report = message.report
        this.listOutputs()
        // The first list waits until the sender is ready, since playing may begin on it.
        return this.senderState || !this.sender ? this.announce() : undefined
      case 'ready':
        this.senderState = message
        return this.announce()
      case 'outputCut':
        return this.sender?.post({ type: 'reconnect', only: message.name })
      case 'problem':
        return this.engine.notify({ level: 'warning', text: message.text })
    }
  }

  private tellPorts(message: ToPortsThread): void {
    this.ports?.postMessage(message)
  }

  /** So that the first notes are on time. The other ports are closed. */
  private openPortsInUse(): void {
    if (!this.hasSet) return
    const { told, choice } = this
    const { inputs, outputs } = this.inUse
    const names = [...outputs, ...this.extraOutputs, ...(choice.output ? [choice.output] : [])]
    this.listener.onUsesOutputs(names.length > 0)
    names.push(...this.controllerOutputs)
    if (!sameData(inputs, told.ports)) this.tellPorts({ type: 'listen', inUse: inputs })
    if (!sameData(names, told.sender)) this.sender?.post({ type: 'keepOpen', names })
    this.told = { ports: inputs, sender: names }
  }

  private listOutputs(): void {
    if (!this.report) return
    const virtual = this.report.unavailable === null && hasVirtualOutput(this.choice)
    this.sender?.post({ type: 'listed', ports: this.report.outputs, virtual })
  }

  /** To the engine, its ports are unplugged for a moment, so held keys are let go and followers are started again. */
  private threadFailed(thread: 'sender' | 'ports', reason: string): void {
    if (thread === 'sender') this.sender = this.senderState = undefined
    else {
      this.ports = undefined
      const unavailable = this.report ? null : `There is no MIDI, because it failed to start (${reason}).`
      this.report = { outputs: [], unavailable, ...this.report, inputs: [] }
    }
    this.announce()
    const part = thread === 'sender' ? 'output' : 'input'
    const text = `MIDI ${part} failed (${reason}), and is being started again. The music carries on.`
    this.engine.notify({ level: 'warning', text })
  }

  private announce(): void {
    const { report, senderState } = this
    if (!report) return
    const outputs = senderState ? report.outputs.map(({ name }) => name) : []
    this.listener.onPorts({
      inputs: report.inputs,
      outputs: senderState?.hasVirtual ? [...outputs, VIRTUAL_OUTPUT] : outputs,
      unavailable: report.unavailable,
      ...(senderState && { timing: describeGrant(senderState.grant) }),
    })
  }
}
