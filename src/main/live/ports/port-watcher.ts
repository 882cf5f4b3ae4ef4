import { existsSync } from 'node:fs'
import { messageOf } from '../../../core/util/user-error'
import { AlsaConnections } from './alsa-connections'
import { Inputs, type InputListener } from './inputs'
import { hasVirtualInput, hasVirtualOutput, PortScanner, VIRTUAL_INPUT, VIRTUAL_OUTPUT } from './system'
import type { PortChoice, SystemPort, SystemPorts } from './system'

const SCAN_MS = 250
const ALSA_SEQUENCER = '/dev/snd/seq'

export interface PortReport {
  readonly inputs: readonly string[]
  /** Without the virtual one, which the engine's thread makes. */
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
  private readonly inputs: Inputs
  private readonly timer = setInterval(() => this.scan(), SCAN_MS)
  private scanner: PortScanner | undefined
  private hadSequencer = existsSync(ALSA_SEQUENCER)
  private connections = new AlsaConnections('')
  private listening: readonly SystemPort[] = []
  private ignored: readonly string[] = []
  private reported = ''

  constructor(
    private readonly choice: PortChoice,
    private readonly listener: WatcherListener,
  ) {
    this.inputs = new Inputs(listener)
    this.begin()
  }

  /** Leaves these closed: on Windows, an open input is kept from every other program. */
  ignore(names: readonly string[]): void {
    this.ignored = names
    this.scan()
  }

  /** Connections may not survive the computer's sleep. */
  reconnect(): void {
    this.listenTo([])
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
    if (this.scanner) return this.update(this.chosen(this.scanner.scan()))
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
    // A cut input is left out of one report, so that its notes are released like those of any unplugged one.
    const present = inputs.filter((port) => this.ignored.includes(port.name) || !wasCut('input', port))
    this.listenTo(present.filter((port) => !this.ignored.includes(port.name)))
    const names = [
      ...present.map((port) => port.name),
      ...(hasVirtualInput(this.choice) ? [VIRTUAL_INPUT] : []),
    ]
    this.report({ inputs: names, outputs, unavailable: null })
    for (const port of outputs) if (wasCut('output', port)) this.listener.onOutputCut(port.name)
  }

  private listenTo(ports: readonly SystemPort[]): void {
    const changed = JSON.stringify(ports) !== JSON.stringify(this.listening)
    this.listening = ports
    this.inputs.keep(ports)
    // Opening and closing ports changes the connections, which the next scan must not take for a replugged device.
    if (changed) this.connections = AlsaConnections.read()
  }

  private report(report: PortReport): void {
    const text = JSON.stringify(report)
    if (text !== this.reported) this.listener.onPorts(report)
    this.reported = text
  }
}
