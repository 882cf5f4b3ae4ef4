import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { PortList } from '../../core/model/contract/midi-commands'
import type { MidiBytes } from '../../core/model/midi/message'
import type { KnobSet } from '../../core/model/set/set'
import type { MidiThreadNews } from './midi-threads'
import type { PortReport } from './ports/port-watcher'
import type { FromPortsThread, ToPortsThread } from './ports/serve-ports'
import { hasVirtualOutput, VIRTUAL_OUTPUT, type PortChoice } from './ports/system'
import { inputWishesOf, outputsUsedBy } from './ports/wishes'
import { describeGrant } from './scheduling/grant'
import type { FromSender } from './sender/protocol'
import { KIND } from './sender/queue'
import { SenderLink } from './sender/sender-link'
import type { LiveClock } from './time/live-clock'

export interface MidiLinkListener {
  onMidi(port: string, bytes: number[], time: number): void
  onPorts(list: PortList): void
  onUsesOutputs(uses: boolean): void
  onProblem(text: string): void
}

/** The engine thread's end of the threads that listen to the inputs and send to the outputs. It never waits for them. */
export class MidiLink {
  private ports: MessagePort | undefined
  private sender: SenderLink | undefined
  private report: PortReport | undefined
  private senderState: Extract<FromSender, { type: 'ready' }> | undefined
  private set: KnobSet | undefined
  private extraOutputs: readonly string[] = []
  /** What each thread was last told, as text to compare. */
  private readonly told = { ports: '', sender: '' }
  private closed = false

  constructor(
    private readonly choice: PortChoice,
    private readonly clock: LiveClock,
    private readonly listener: MidiLinkListener,
  ) {}

  /** A rushed message goes at once, and its `time` is that of its cause. */
  send(port: string, bytes: MidiBytes, time: number, rushed: boolean): void {
    this.sender?.send(rushed ? KIND.rushed : KIND.timed, this.clock.toMonotonic(time), port, bytes)
  }

  /** The notes and ticks that still wait for their time are dropped, and the rest is sent at once. */
  cut(): void {
    this.sender?.cut()
  }

  /** Passes on one message from the inputs; false when there was none. */
  receive(): boolean {
    const message = (this.ports && receiveMessageOnPort(this.ports)?.message) as FromPortsThread | undefined
    if (message?.type === 'midi') this.hearInput(message)
    else if (message?.type === 'ports') this.portsChanged(message.report)
    else if (message?.type === 'outputCut') this.sender?.post({ type: 'reconnect', only: message.name })
    else if (message?.type === 'problem') this.listener.onProblem(message.text)
    return message !== undefined || this.hearSender()
  }

  threadChanged(news: MidiThreadNews): void {
    if (news.type === 'failed') return this.threadFailed(news.thread, news.reason)
    this.told[news.type] = ''
    if (news.type === 'ports') this.ports = news.link
    else this.sender = new SenderLink(news.connection)
    this.tellWishes()
    if (news.type === 'sender') this.listOutputs()
  }

  /** Opens the ports that the set uses, so that its first notes are on time, and closes the rest. */
  follow(set: KnobSet): void {
    this.set = set
    this.tellWishes()
  }

  /** Keeps these outputs open as well, until the next call. */
  alsoUse(names: readonly string[]): void {
    this.extraOutputs = names
    this.tellWishes()
  }

  reconnect(): void {
    this.tellPorts({ type: 'reconnect' })
    this.sender?.post({ type: 'reconnect' })
  }

  /** What is waiting is still sent on time, and then every note is released. */
  closeOutputs(): void {
    this.closed = true
    this.sender?.post({ type: 'close' })
    this.sender = undefined
  }

  private hearInput({ port, bytes, time }: Extract<FromPortsThread, { type: 'midi' }>): void {
    this.listener.onMidi(port, bytes, this.clock.fromMonotonic(time))
  }

  private tellPorts(message: ToPortsThread): void {
    this.ports?.postMessage(message)
  }

  private tellWishes(): void {
    const { set, told, choice } = this
    if (!set || this.closed) return
    const wishes = inputWishesOf(set)
    const listed = [...(this.report?.outputs.map(({ name }) => name) ?? []), VIRTUAL_OUTPUT]
    const names = [
      ...outputsUsedBy(set, listed),
      ...this.extraOutputs,
      ...(choice.output ? [choice.output] : []),
    ]
    this.listener.onUsesOutputs(names.length > 0)
    const texts = { ports: JSON.stringify(wishes), sender: JSON.stringify(names) }
    if (texts.ports !== told.ports) this.tellPorts({ type: 'listen', wishes })
    if (texts.sender !== told.sender) this.sender?.post({ type: 'wanted', names })
    Object.assign(told, texts)
  }

  private hearSender(): boolean {
    const message = this.sender?.receive()
    if (message?.type === 'problem') this.listener.onProblem(message.text)
    else if (message) {
      this.senderState = message
      this.announce()
    }
    return message !== undefined
  }

  private portsChanged(report: PortReport): void {
    this.report = report
    this.tellWishes()
    this.listOutputs()
    // The first list waits until the sender is ready, since playing may begin on it.
    if (this.senderState || !this.sender) this.announce()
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
    this.listener.onProblem(
      `MIDI ${part} failed (${reason}), and is being started again. The music carries on.`,
    )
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
