import { existsSync } from 'node:fs'
import { withoutTwinNumber } from '../../../core/midi/port-names'
import { clamp } from '../../../core/util/numbers'
import { sameData } from '../../../core/util/objects'
import { messageOf } from '../../../core/util/user-error'
import { monotonicNow } from '../../system/monotonic'
import { AlsaConnections } from './alsa-connections'
import { HAS_VIRTUAL_PORTS, PortScanner, VIRTUAL_INPUT, VIRTUAL_OUTPUT } from './system'
import type { PortDirection, PortChoice, SystemPort, SystemPorts } from './system'

/** Windows 11 lists ports under a lock that sending needs too, so the slower a scan is, the longer the rest after it. */
const REST = { perSecondOfScan: 50, shortest: 0.25, longest: 5 }
const ALSA_SEQUENCER = '/dev/snd/seq'

/** Our own virtual ports come last. */
export interface PortReport extends SystemPorts {
  readonly unavailable: string | null
}

interface WatcherObserver {
  /** Called at first and on each change. */
  onPorts(report: PortReport): void
  /** A port has lost its connection, though it is still listed. */
  onCut(direction: PortDirection, name: string): void
  onProblem(text: string): void
}

/** Whether a port is another end of our own virtual one, or that of a second Knobloop. */
const isEndOf = (port: SystemPort, name: string): boolean => withoutTwinNumber(port.name) === name

/** Our own virtual port of this name, unless another port is `chosen`. */
function ownPort(name: string, chosen: string | null = name): SystemPort[] {
  return HAS_VIRTUAL_PORTS && chosen === name
    ? [{ name, systemName: name, twin: 0, twins: 1, isVirtual: true }]
    : []
}

/** Notices ports as they come and go, for which the library has no event. It opens none. */
export class PortWatcher {
  private timer: NodeJS.Timeout | undefined
  private scanner: PortScanner | undefined
  private hadSequencer = existsSync(ALSA_SEQUENCER)
  private connections = new AlsaConnections('')
  private scanFailed = false
  private reported: PortReport | undefined

  constructor(
    private readonly choice: PortChoice,
    private readonly observer: WatcherObserver,
  ) {
    this.begin()
    this.scan()
  }

  /** Call it when a port has been opened, so that a cut before the next scan is noticed too. */
  checkConnections(): void {
    const before = this.connections
    this.connections = AlsaConnections.read()
    for (const direction of ['input', 'output'] as const)
      for (const port of this.reported?.[`${direction}s`] ?? [])
        if (before.has(direction, port) && !this.connections.has(direction, port))
          this.observer.onCut(direction, port.name)
  }

  close(): void {
    clearTimeout(this.timer)
    this.scanner?.close()
  }

  private begin(): void {
    try {
      this.scanner = new PortScanner()
    } catch (error) {
      this.report({ inputs: [], outputs: [], unavailable: messageOf(error) })
    }
  }

  private scan(): void {
    const start = monotonicNow()
    try {
      if (this.scanner) this.report({ ...this.chosen(this.scanner.scan()), unavailable: null })
      else this.waitForSequencer()
      this.checkConnections()
      this.scanFailed = false
    } catch (error) {
      if (!this.scanFailed)
        this.observer.onProblem(`The MIDI ports could not be listed (${messageOf(error)}). Trying again.`)
      this.scanFailed = true
    }
    const rest = process.platform === 'win32' ? (monotonicNow() - start) * REST.perSecondOfScan : 0
    this.timer = setTimeout(() => this.scan(), clamp(rest, REST.shortest, REST.longest) * 1000)
  }

  private waitForSequencer(): void {
    // Every failed try makes ALSA complain on the terminal, so there is another only when the sequencer appears.
    const hadSequencer = this.hadSequencer
    this.hadSequencer = existsSync(ALSA_SEQUENCER)
    if (this.hadSequencer && !hadSequencer) this.begin()
  }

  private chosen({ inputs, outputs }: SystemPorts): SystemPorts {
    const { input, output } = this.choice
    const [ownInput, ownOutput] = [ownPort(VIRTUAL_INPUT, input), ownPort(VIRTUAL_OUTPUT, output)]
    const isOtherEnd = (port: SystemPort, own: SystemPort[]): boolean =>
      own.some(({ name }) => isEndOf(port, name))
    // Unless it is named, another Knobloop's output is not opened: it may already play into our virtual input.
    const isHeard = (port: SystemPort): boolean =>
      input === undefined ? !isEndOf(port, VIRTUAL_OUTPUT) : port.name === input
    const isPlayed = (port: SystemPort): boolean => output === undefined || port.name === output
    return {
      inputs: [...inputs.filter((port) => isHeard(port) && !isOtherEnd(port, ownOutput)), ...ownInput],
      outputs: [...outputs.filter((port) => isPlayed(port) && !isOtherEnd(port, ownInput)), ...ownOutput],
    }
  }

  private report(report: PortReport): void {
    if (!sameData(report, this.reported)) this.observer.onPorts(report)
    this.reported = report
  }
}
