import type { EngineContext } from '../contract/context'
import type { MappingTarget } from '../set/mapping'
import type { MidiCommand, MidiStatus, MonitorEntry, PortList } from './commands'
import { MidiDecoder } from './decode'
import { describeMessage } from './describe'
import { isValidMessage, STATUS, type MidiBytes } from './message'

export type MidiOut = (port: string, bytes: MidiBytes, dueTime: number) => void

/** Everything between the engine and the MIDI ports. */
export class MidiRig {
  private ports: PortList = { inputs: [], outputs: [], unavailable: null }
  private readonly decoders = new Map<string, MidiDecoder>()
  private monitor: MonitorEntry[] = []
  private last: MonitorEntry | null = null
  private learning: readonly MappingTarget[] = []

  constructor(
    private readonly context: EngineContext,
    onMidiOut?: MidiOut,
  ) {
    context.events.listen((event) => {
      if (event.type !== 'midi' || event.to.kind !== 'port') return
      const { mainOutput, thru } = context.set.midi
      const port = event.to.port || mainOutput
      if (port && (thru || event.from !== 'input')) onMidiOut?.(port, event.bytes, event.time)
    })
  }

  get status(): MidiStatus {
    const { ports, learning, last } = this
    const lastInput = last && `${last.port} · ${describeMessage(last.bytes)}`
    return { ports, learning, clock: 'internal', clockPort: null, loops: [], lastInput }
  }

  handle(command: MidiCommand): void {
    const { context } = this
    const { midi, mappings } = context.set
    if (command.type === 'midi.settings') context.updateSet({ midi: { ...midi, ...command.settings } })
    else if (command.type === 'midi.learn') this.learning = command.targets
    else if (command.type === 'midi.removeMapping')
      context.updateSet({ mappings: mappings.toSpliced(command.index, 1) })
    else context.updateSet({ mappings: mappings.toSpliced(command.index, 1, command.mapping) })
  }

  receive(port: string, bytes: MidiBytes, time: number): void {
    if (!isValidMessage(bytes) || this.context.set.midi.ignoredInputs.includes(port)) return
    if (bytes[0] === STATUS.tick || bytes[0] === STATUS.activeSensing) return
    this.last = { time, direction: 'in', port, bytes }
    if (this.monitor.length < 200) this.monitor.push(this.last)
    this.context.midiReceived.emit(port, bytes)
    if (!this.decoders.has(port)) this.decoders.set(port, new MidiDecoder())
    for (const gesture of this.decoders.get(port)!.decode(bytes)) this.context.hands.play(port, gesture, time)
  }

  setPorts(ports: PortList): void {
    for (const port of this.ports.inputs) if (!ports.inputs.includes(port)) this.context.hands.release(port)
    this.ports = ports
  }

  takeMonitor(): MonitorEntry[] {
    return this.monitor.splice(0)
  }

  shutdown(): void {
    this.decoders.clear()
  }
}
