import type { ClockStatus } from '../model/contract/clock-commands'
import type { EngineContext } from '../model/contract/context'
import type { MidiCommand, MidiStatus, MonitorEntry, PortList } from '../model/contract/midi-commands'
import { OSC_PORT } from '../model/osc'
import { MAX_MAPPINGS, TOO_MANY_MAPPINGS, type Mapping } from '../model/set/mapping'
import { DEFAULT_MIDI_SETTINGS, type MidiSettings } from '../model/set/midi-settings'
import { Signal } from '../util/signal'
import { UserError } from '../util/user-error'
import { Inputs } from './input/inputs'
import { LoopGuard } from './input/loop-guard'
import { Feedback } from './mapping/feedback'
import { Controls } from './mapping/controls'
import { chosen } from './mapping/targets'
import { isChannelMessage, isValidMessage, STATUS, type MidiBytes } from '../model/midi/message'
import { Monitor } from './monitor'
import { OscLine, type OscOut } from './osc/osc-line'
import { ClockSender } from './output/clock-sender'
import { Outputs } from './output/outputs'

export type MidiOut = (port: string, bytes: MidiBytes, dueTime: number) => void

/** Owns everything between the engine and the MIDI ports: inputs, mappings, outputs, sent clock, the monitor, and OSC. */
export class MidiRig {
  /** Valid system messages from the inputs that may lead the clock. */
  readonly clockMessages = new Signal<[port: string, bytes: MidiBytes, time: number]>()
  readonly osc: OscLine
  private ports: PortList = { inputs: [], outputs: [], unavailable: null }
  private settings = DEFAULT_MIDI_SETTINGS
  private readonly monitor = new Monitor()
  private readonly outputs: Outputs
  private readonly inputs: Inputs
  private readonly guard: LoopGuard
  private readonly controls: Controls
  private readonly feedback: Feedback
  private readonly clockSender: ClockSender

  constructor(
    private readonly context: EngineContext,
    onMidiOut?: MidiOut,
    onOscOut?: OscOut,
  ) {
    const { clock } = context
    const transmit = (port: string, bytes: MidiBytes): void => {
      onMidiOut?.(port, bytes, clock.now)
      if (bytes[0] !== STATUS.tick) this.monitor.add({ time: clock.now, direction: 'out', port, bytes })
    }
    this.guard = new LoopGuard(context, { send: transmit, release: (port) => this.inputs.release(port) })
    const sendDirectly = (port: string, bytes: MidiBytes): void => {
      this.guard.noteSent(port, bytes)
      transmit(port, bytes)
    }
    const send = (port: string, bytes: MidiBytes): void => this.outputs.send(port, bytes)
    this.outputs = new Outputs(clock, sendDirectly)
    this.controls = new Controls(context)
    this.inputs = new Inputs(context, this.controls)
    this.osc = new OscLine(context, this.controls, onOscOut)
    const showOnSurface = this.osc.show.bind(this.osc)
    this.feedback = new Feedback(context, this.controls, { send, sendDirectly, showOnSurface })
    this.osc.peerJoined.listen(() => this.feedback.resend(OSC_PORT))
    this.clockSender = new ClockSender(context, send)
    context.events.listen((event) => this.outputs.route(event))
    context.panicked.listen(() => this.outputs.silence())
    context.setOpened.listen(() => {
      this.shutdown()
      this.followSet()
    })
    this.followSet()
  }

  get status(): Omit<MidiStatus, keyof ClockStatus> {
    return {
      ports: this.ports,
      learning: this.controls.learner.targets,
      profiles: this.controls.profiles.status,
      loops: this.guard.loops,
      lastInput: this.monitor.lastInput,
    }
  }

  handle(command: MidiCommand): void {
    switch (command.type) {
      case 'midi.settings':
        this.changeSettings({ ...this.context.set.midi, ...command.settings })
        break
      case 'midi.learn':
        this.controls.learner.learn(command.targets)
        break
      case 'midi.setMapping':
        this.replaceMapping(command.index, [chosen(command.mapping)])
        break
      case 'midi.profiles':
        this.controls.profiles.installed = command.profiles
        break
      case 'midi.removeMapping':
        this.replaceMapping(command.index, [])
    }
    this.followSet()
  }

  /** `time` is when the driver saw the message, at or a little before the clock's now. */
  receive(port: string, bytes: MidiBytes, time: number): void {
    const { inputs, settings } = this
    const isSteady = bytes.length === 1 && (bytes[0] === STATUS.tick || bytes[0] === STATUS.activeSensing)
    const isIgnored = settings.ignoredInputs.includes(port)
    if (!isSteady && !isIgnored) this.monitor.add({ time, direction: 'in', port, bytes })
    // An input that is ignored may still be chosen to lead the clock.
    if (!isValidMessage(bytes) || (isIgnored && port !== settings.clockInput)) return
    this.guard.receive(port, bytes, time, (isEcho) => {
      // What looks like an echo may be a real release, and no note may stick.
      if (isEcho && !inputs.isRelease(port, bytes)) return
      if (isChannelMessage(bytes) && !isIgnored) this.feedback.touch(port)
      if (!isSteady && !isIgnored) inputs.receive(port, bytes, time)
      if (!isChannelMessage(bytes)) this.clockMessages.emit(port, bytes, time)
    })
  }

  setPorts(ports: PortList): void {
    const before = this.ports
    this.ports = ports
    for (const port of before.inputs) if (!ports.inputs.includes(port)) this.inputs.close(port)
    this.outputs.setPorts(before.outputs, ports.outputs)
    this.controls.follow(ports)
    this.feedback.follow(ports)
    for (const port of ports.outputs) {
      if (before.outputs.includes(port)) continue
      this.clockSender.join(port)
      this.feedback.resend(port)
    }
  }

  takeMonitor(): MonitorEntry[] {
    return this.monitor.take()
  }

  /** Stops the clock that is sent, and lets go of everything on the outputs without waiting for their offsets. */
  shutdown(): void {
    this.controls.learner.learn([])
    this.feedback.end()
    this.osc.end()
    this.clockSender.end()
    this.outputs.silence()
    this.guard.reset()
  }

  private changeSettings(midi: MidiSettings): void {
    if (this.settings.thru && !midi.thru) this.context.hands.release()
    this.context.updateSet({ midi })
    this.clockSender.begin()
  }

  private replaceMapping(index: number, replacement: readonly Mapping[]): void {
    const { mappings } = this.context.set
    if (index >= mappings.length + replacement.length) throw new UserError('That mapping is no longer there.')
    if (index >= MAX_MAPPINGS) throw new UserError(TOO_MANY_MAPPINGS)
    this.context.updateSet({ mappings: mappings.toSpliced(index, 1, ...replacement) })
  }

  private followSet(): void {
    const { set } = this.context
    const { ignoredInputs, outputs } = (this.settings = set.midi)
    this.outputs.configure(set.midi)
    this.clockSender.setOutputs(outputs)
    for (const port of ignoredInputs) this.inputs.close(port)
    this.controls.follow(this.ports)
    this.feedback.follow()
  }
}
