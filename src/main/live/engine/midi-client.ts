import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { EngineContext } from '../../../core/model/contract/context'
import type { PortList } from '../../../core/model/contract/midi-commands'
import type { Update } from '../../../core/model/contract/state'
import type { MidiBytes } from '../../../core/model/midi/message'
import { sameData } from '../../../core/util/objects'
import { describeGrant } from '../../system/priority/grant'
import type { LiveClock } from '../live-clock'
import type { PortReport } from '../ports/port-watcher'
import type { FromPortThread } from '../ports/protocol'
import type { FromWatcher } from '../ports/serve-watcher'
import type { PortDirection, PortChoice } from '../ports/system'
import { KIND } from '../sender/queue'
import { PortClients } from './port-clients'
import { PortsInUse } from './ports-in-use'
import type { MidiThreadChange } from './protocol'

/** Ports that are found together are announced together, since playing may begin on them. A slow one has this long. */
const SETTLE_SECONDS = 5

interface MidiHost {
  onMidi(port: string, bytes: number[], time: number): void
  onPorts(list: PortList): void
  onUsesOutputs(uses: boolean): void
  startThread(direction: PortDirection, thread: number): void
}

/** The engine thread's end of the threads that watch for ports, listen and send. It never waits for them. */
export class MidiClient {
  private readonly inUse: PortsInUse
  private readonly clients: Record<PortDirection, PortClients>
  private watcher: MessagePort | undefined
  private report: PortReport | undefined
  private announced: PortList | undefined
  /** While new ports are being opened. */
  private settlesBy: number | undefined
  private timing: string | undefined
  private extraOutputs: readonly string[] = []
  /** Kept open, so that their first light is not late. */
  private controllerOutputs: readonly string[] = []
  /** No port is opened before a set is, since the set may have it ignored. */
  private hasSet = false
  private hasClosedOutputs = false

  constructor(
    private readonly engine: EngineContext,
    private readonly choice: PortChoice,
    private readonly clock: LiveClock,
    private readonly host: MidiHost,
  ) {
    this.clients = {
      input: new PortClients('input', host.startThread),
      output: new PortClients('output', host.startThread),
    }
    this.inUse = new PortsInUse(engine, () => this.openPortsInUse())
    engine.setOpened.listen(() => {
      if (!this.hasSet) this.settlesBy = clock.now() + SETTLE_SECONDS
      this.hasSet = true
      this.openPortsInUse()
    })
  }

  /** An immediate message goes at once, and its `time` is that of its cause. */
  send(port: string, bytes: MidiBytes, time: number, immediate: boolean): void {
    if (this.hasClosedOutputs) return
    const kind = immediate ? KIND.immediate : KIND.timed
    this.clients.output.clientFor(port)?.send(kind, this.clock.toMonotonic(time), bytes)
  }

  /** The notes and ticks that still wait for their time are dropped, and the rest is sent at once. */
  cancelNotes(): void {
    for (const client of this.clients.output.all) client.send(KIND.cancel, 0, [])
  }

  /** Handles one message from any of the threads; false when there was none. */
  receive(): boolean {
    // An input's last notes come before the news that it has gone, which releases them.
    if (this.receiveFrom('input') || this.receiveFrom('output')) return true
    const message: FromWatcher | undefined = this.watcher && receiveMessageOnPort(this.watcher)?.message
    if (message) this.handleWatcher(message)
    return message !== undefined || (this.settlesBy !== undefined && this.announce())
  }

  threadChanged(change: MidiThreadChange): void {
    switch (change.type) {
      case 'watcher':
        return void (this.watcher = change.messages)
      case 'port':
        return this.clients[change.direction].all[change.thread]!.connect(change.connection)
      case 'watcherFailed':
        return this.watcherFailed(change.reason)
      case 'portFailed':
        return this.portFailed(change.direction, change.thread, change.reason)
    }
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

  /** Connections may not survive the computer's sleep. */
  reconnect(): void {
    for (const { all } of Object.values(this.clients))
      for (const client of all) client.post({ type: 'reconnect' })
  }

  /** What is waiting is still sent on time, and then every note is released. */
  closeOutputs(): void {
    this.hasClosedOutputs = true
    for (const client of this.clients.output.all) client.post({ type: 'close' })
  }

  private receiveFrom(direction: PortDirection): boolean {
    const client = this.clients[direction].earliest()
    if (client) this.handlePort(direction, client.name ?? '', client.take())
    return client !== undefined
  }

  private handlePort(direction: PortDirection, name: string, message: FromPortThread): void {
    if (message.type === 'midi')
      return this.host.onMidi(name, message.bytes, this.clock.fromMonotonic(message.time))
    if (message.type === 'problem') return this.warn(message.text)
    if (direction === 'output') this.timing = describeGrant(message.grant)
    this.watcher?.postMessage('opened')
    this.announce()
  }

  private handleWatcher(message: FromWatcher): void {
    if (message.type === 'problem') return this.warn(message.text)
    if (message.type === 'cut') this.clients[message.direction].reconnect(message.name)
    else {
      this.report = message.report
      this.settlesBy = this.clock.now() + SETTLE_SECONDS
    }
    this.openPortsInUse()
    this.announce()
  }

  /** So that the first notes are on time. The other ports are closed. */
  private openPortsInUse(): void {
    if (!this.hasSet) return
    const { choice, report } = this
    const { ignored, sysEx } = this.inUse.inputs
    const outputs = [...this.inUse.outputs, ...this.extraOutputs, ...(choice.output ? [choice.output] : [])]
    this.host.onUsesOutputs(outputs.length > 0)
    if (!report) return
    outputs.push(...this.controllerOutputs)
    this.clients.output.follow(report.outputs, (name) => ({
      isWanted: outputs.includes(name),
      wantsSysEx: false,
    }))
    this.clients.input.follow(report.inputs, (name) => ({
      isWanted: !ignored.includes(name),
      wantsSysEx: sysEx === 'all' || sysEx.includes(name),
    }))
  }

  private watcherFailed(reason: string): void {
    const unavailable = `There is no MIDI, because it failed to start (${reason}).`
    this.watcher = undefined
    this.handleWatcher({ type: 'ports', report: this.report ?? { inputs: [], outputs: [], unavailable } })
    this.warn(`The MIDI ports could not be listed (${reason}). Trying again.`)
  }

  /** To the engine, the port is unplugged for a moment, so held keys are let go and a follower is started again. */
  private portFailed(direction: PortDirection, thread: number, reason: string): void {
    const clients = this.clients[direction]
    const client = clients.all[thread]!
    client.disconnect()
    if (client.name === undefined) return
    clients.takeAway(client.name)
    this.announce()
    this.warn(
      `The MIDI ${direction} "${client.name}" failed (${reason}), and is being opened again. The others play on.`,
    )
  }

  private warn(text: string): void {
    this.engine.notify({ level: 'warning', text })
  }

  /** Returns whether there was anything new to tell the engine. */
  private announce(): boolean {
    const { report, timing, announced } = this
    const { input, output } = this.clients
    if (!report || !this.hasSet) return false
    if ((input.areReady && output.areReady) || this.clock.now() >= (this.settlesBy ?? 0))
      this.settlesBy = undefined
    const admitsNew = this.settlesBy === undefined
    const list: PortList = {
      inputs: input.takePresent(admitsNew),
      outputs: output.takePresent(admitsNew),
      unavailable: report.unavailable,
      ...(timing && { timing }),
    }
    if (sameData(list, announced)) return false
    this.host.onPorts((this.announced = list))
    return true
  }
}
