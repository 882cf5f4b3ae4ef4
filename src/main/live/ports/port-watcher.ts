import { existsSync } from 'node:fs'
import { messageOf } from '../../../core/util/user-error'
import { sameData } from '../../../core/util/objects'
import { AlsaConnections } from './alsa-connections'
import { InputPorts, type InputListener } from './input-ports'
import { hasVirtualInput, hasVirtualOutput, PortScanner, VIRTUAL_INPUT, VIRTUAL_OUTPUT } from './system'
import type { PortChoice, SystemPort, SystemPorts } from './system'

const SCAN_MS = 250
const ALSA_SEQUENCER = '/dev/snd/seq'

export interface InputsInUse {
  /** These stay closed: on Windows, an open input is kept from every other program. */
  readonly ignored: readonly string[]
  /** The inputs whose SysEx is needed. Where taking it is harmless, every input's is passed on. */
  readonly sysEx: readonly string[] | 'all'
}

export interface PortReport {
  readonly inputs: readonly string[]
  /** Without the virtual one, which the sender makes. */
  readonly outputs: readonly SystemPort[]
  readonly unavailable: string | null
}

export interface WatcherListener extends InputListener {
  /** Called at first and on each change, once the inputs are open. */
  onPorts(report: PortReport): void
  /** An output's connection was cut, though it is still listed. */
  onOutputCut(name: string): void
}

/** Whether a port is another end of our own virtual one, or that of a second Knobloop. */
const isVirtual = (port: SystemPort, name: string): boolean => port.name.replace(/ #\d+$/, '') === name

/** Notices ports as they come and go, for which the library has no event, and listens to the inputs. */
export class PortWatcher {
  private readonly inputs: InputPorts
  private readonly timer = setInterval(() => this.scan(), SCAN_MS)
  private scanner: PortScanner | undefined
  private hadSequencer = existsSync(ALSA_SEQUENCER)
  private connections = new AlsaConnections('')
  private listening: readonly SystemPort[] = []
  private scanFailed = false
  private reported = ''

  constructor(
    private readonly choice: PortChoice,
    private readonly listener: WatcherListener,
    private inUse: InputsInUse = { ignored: [], sysEx: 'all' },
  ) {
    this.inputs = new InputPorts(listener)
    this.begin()
  }

  follow(inUse: InputsInUse): void {
    this.inUse = inUse
    this.scan()
  }

  /** Connections may not survive the computer's sleep. */
  reconnect(): void {
    this.inputs.suspectAll()
    this.listening = []
    this.connections = AlsaConnections.read()
    this.scan()
  }

  close(): void {
    clearInterval(this.timer)
    this.inputs.close()
    this.scanner?.close()
  }

  private begin(): void {
    try {
      this.scanner = new PortScanner()
    } catch (error) {
      return this.listener.onPorts({ inputs: [], outputs: [], unavailable: messageOf(error) })
    }
    if (hasVirtualInput(this.choice)) this.inputs.openVirtual()
    this.scan()
  }

  private scan(): void {
    try {
      if (this.scanner) this.update(this.chosen(this.scanner.scan()))
      else this.waitForSequencer()
      this.scanFailed = false
    } catch (error) {
      if (!this.scanFailed)
        this.listener.onProblem(`The MIDI ports could not be listed (${messageOf(error)}). Trying again.`)
      this.scanFailed = true
    }
  }

  private waitForSequencer(): void {
    // Every failed try makes ALSA complain on the terminal, so there is another only when the sequencer appears.
    const hadSequencer = this.hadSequencer
    this.hadSequencer = existsSync(ALSA_SEQUENCER)
    if (this.hadSequencer && !hadSequencer) this.begin()
  }

  private chosen({ inputs, outputs }: SystemPorts): SystemPorts {
    const { choice } = this
    const ownInput = (port: SystemPort): boolean => hasVirtualInput(choice) && isVirtual(port, VIRTUAL_INPUT)
    const ownOutput = (port: SystemPort): boolean =>
      hasVirtualOutput(choice) && isVirtual(port, VIRTUAL_OUTPUT)
    // Unless it is named, another Knobloop's output is not opened: it may already play into our virtual input.
    const heard = (port: SystemPort): boolean =>
      choice.input === undefined ? !isVirtual(port, VIRTUAL_OUTPUT) : port.name === choice.input
    return {
      inputs: inputs.filter((port) => heard(port) && !ownOutput(port)),
      outputs: outputs.filter(
        (port) => (choice.output === undefined || port.name === choice.output) && !ownInput(port),
      ),
    }
  }

  private update({ inputs, outputs }: SystemPorts): void {
    const before = this.connections
    this.connections = AlsaConnections.read()
    const wasCut = (direction: 'input' | 'output', port: SystemPort): boolean =>
      before.has(direction, port) && !this.connections.has(direction, port)
    const mayBeAnother = (port: SystemPort): boolean =>
      this.listening.some(({ systemName, twins }) => systemName === port.systemName && twins !== port.twins)
    const isIgnored = (port: SystemPort): boolean => this.inUse.ignored.includes(port.name)
    // Such an input is left out of one report, so that its notes are released like those of any unplugged one.
    const present = inputs.filter((port) => isIgnored(port) || !(wasCut('input', port) || mayBeAnother(port)))
    this.listenTo(present.filter((port) => !isIgnored(port)))
    const names = [
      ...present.map((port) => port.name),
      ...(hasVirtualInput(this.choice) ? [VIRTUAL_INPUT] : []),
    ]
    this.report({ inputs: names, outputs, unavailable: null })
    for (const port of outputs) if (wasCut('output', port)) this.listener.onOutputCut(port.name)
  }

  private listenTo(ports: readonly SystemPort[]): void {
    const changed = !sameData(ports, this.listening)
    this.listening = ports
    const { sysEx } = this.inUse
    this.inputs.keep(ports, (name) => sysEx === 'all' || sysEx.includes(name))
    // Opening and closing ports changes the connections, which the next scan must not take for a replugged device.
    if (changed) this.connections = AlsaConnections.read()
  }

  private report(report: PortReport): void {
    const text = JSON.stringify(report)
    if (text !== this.reported) this.listener.onPorts(report)
    this.reported = text
  }
}
