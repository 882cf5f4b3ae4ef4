import { channel } from 'node:diagnostics_channel'
import type { PortList } from '../../core/model/contract/midi-commands'
import type { MidiBytes } from '../../core/model/midi/message'
import type { KnobSet } from '../../core/model/set/set'
import { Outputs, type OutputListener } from './ports/outputs'
import type { PortReport } from './ports/port-watcher'
import { PortsThread } from './ports/ports-thread'
import { hasVirtualOutput, type PortChoice } from './ports/system'
import type { Doorbell } from './time/doorbell'
import type { LiveClock } from './time/live-clock'

// For measuring: `{ bytes, time }` for each message that comes in, and `{ bytes, due, now }` for each that goes out.
const received = channel('knobloop:midi-in')
const handedOver = channel('knobloop:midi-out')

export interface MidiLinkListener extends OutputListener {
  onMidi(port: string, bytes: number[], time: number): void
  onPorts(list: PortList): void
}

function outputsUsedBy({ midi, slots, mappings }: KnobSet): (string | null)[] {
  return [
    midi.mainOutput,
    ...midi.outputs.map((output) => (output.sendClock ? output.port : null)),
    ...slots.map(({ destination }) => (destination.kind === 'port' ? destination.port : null)),
    ...mappings.map((mapping) => mapping.feedbackPort),
  ]
}

/**
 * Owns the engine thread's MIDI: the open outputs, messages waiting for their moment, and the thread that listens to
 * the inputs.
 */
export class MidiLink {
  private thread: PortsThread | undefined
  private readonly outputs: Outputs
  /** Messages that were worked out a moment ahead of their time. */
  private readonly waiting: { port: string; bytes: MidiBytes; due: number; now: number }[] = []
  private set: KnobSet | undefined
  private ignored = '[]'

  constructor(
    private readonly choice: PortChoice,
    private readonly clock: LiveClock,
    private readonly doorbell: Doorbell,
    private readonly listener: MidiLinkListener,
  ) {
    this.outputs = new Outputs(listener)
  }

  get hasWaiting(): boolean {
    return this.waiting.length > 0
  }

  /** Starts looking for ports. */
  connect(): void {
    this.thread ??= new PortsThread(this.choice, this.doorbell)
    if (this.set) this.follow(this.set)
  }

  send(port: string, bytes: MidiBytes, due: number): void {
    this.waiting.push({ port, bytes, due, now: NaN })
    if (this.clock.now() >= due) this.flush()
  }

  flush(): void {
    const isMeasured = handedOver.hasSubscribers
    for (const message of this.waiting) {
      if (isMeasured) message.now = this.clock.now()
      this.outputs.send(message.port, message.bytes)
    }
    if (isMeasured) for (const message of this.waiting) handedOver.publish(message)
    this.waiting.length = 0
  }

  /** Passes on one message from the ports; false when there was none. */
  receive(): boolean {
    const message = this.thread?.receive()
    if (message?.type === 'midi')
      this.midiArrived(message.port, message.bytes, this.clock.fromMonotonic(message.time))
    else if (message?.type === 'ports') this.portsChanged(message.report)
    else if (message?.type === 'outputCut') this.outputs.reconnect(message.name)
    else if (message?.type === 'problem') this.listener.onProblem(message.text)
    return message !== undefined
  }

  /** Opens the outputs that the set uses, so that their first notes are on time, and closes the inputs it ignores. */
  follow(set: KnobSet): void {
    this.set = set
    if (!this.thread) return
    for (const name of outputsUsedBy(set)) if (name) this.outputs.prepare(name)
    const inputs = set.midi.ignoredInputs.filter((name) => name !== set.midi.clockInput)
    const ignored = JSON.stringify(inputs)
    if (ignored !== this.ignored) this.thread.post({ type: 'ignore', inputs })
    this.ignored = ignored
  }

  /** Opens outputs ahead of their first note. */
  prepare(names: readonly string[]): void {
    for (const name of names) this.outputs.prepare(name)
  }

  reconnect(): void {
    this.thread?.post({ type: 'reconnect' })
    this.outputs.reconnect()
  }

  /** Blocks until every note has been released. */
  closeOutputs(): void {
    this.flush()
    this.outputs.close()
  }

  async closeInputs(): Promise<void> {
    await this.thread?.close()
  }

  private midiArrived(port: string, bytes: number[], time: number): void {
    if (received.hasSubscribers) received.publish({ bytes, time })
    this.listener.onMidi(port, bytes, time)
  }

  private portsChanged({ inputs, outputs, unavailable }: PortReport): void {
    if (unavailable === null && hasVirtualOutput(this.choice)) this.outputs.openVirtual()
    this.outputs.setListed(outputs)
    if (this.set) this.follow(this.set)
    this.listener.onPorts({ inputs, outputs: this.outputs.names, unavailable })
  }
}
