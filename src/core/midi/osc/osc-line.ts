import type { EngineContext } from '../../model/contract/context'
import { NO_OSC, type OscStatus } from '../../model/contract/osc-settings'
import {
  MAX_OSC_CONTROLS,
  numberOf,
  OSC_PORT,
  oscAddressOf,
  type HeardOsc,
  type OscMessage,
  type OscValue,
} from '../../model/osc'
import type { Mapping } from '../../model/set/mapping'
import { Signal } from '../../util/signal'
import type { Binding } from '../mapping/binding'
import type { ControlInput } from '../mapping/control-input'
import type { Controls } from '../mapping/controls'
import { isPressed } from '../mapping/targets'
import { Echoes } from './echoes'
import { NornsAddresses } from './norns-addresses'

const MOST_HOSTS = 64

export type OscOut = (message: OscMessage, dueTime: number) => void

/** The way in and out for OSC. Each number that comes in is a control, and each `osc:` channel goes out. */
export class OscLine {
  /** Whoever listens now may not have been sent the values. */
  readonly peerJoined = new Signal()
  status = NO_OSC
  private readonly echoes = new Echoes()
  private readonly norns: NornsAddresses
  /** What each mapped address last carried, since an XY pad has to be sent both of its numbers. */
  private readonly shown = new Map<string, readonly OscValue[]>()
  private readonly hosts = new Set<string>()
  private hasPlayed = false

  constructor(
    private readonly context: EngineContext,
    private readonly controls: Controls,
    private readonly out?: OscOut,
  ) {
    this.norns = new NornsAddresses(context)
    context.clock.started.listen(() => {
      if (!this.hasPlayed) this.sendStoredChannels()
      this.hasPlayed = true
    })
    context.events.listen((event) => {
      if (event.type !== 'value' || !oscAddressOf(event.channel)) return
      this.hasPlayed ||= event.from === 'performance'
      this.sendChannel(event.channel, event.value)
    })
  }

  setStatus(status: OscStatus): void {
    const before = this.status
    this.status = status
    this.controls.hearsOsc = status.listening.length > 0
    if (before.listening.length > 0 && !this.controls.hearsOsc) this.controls.release(OSC_PORT)
    const hasNewPeer = status.ready && (!before.ready || status.problems.length < before.problems.length)
    if (!hasNewPeer) return
    this.sendStoredChannels()
    this.peerJoined.emit()
  }

  receive(message: HeardOsc, time: number): void {
    const { controls } = this
    const inputs = controlsOf(message, time)
    const isFader = inputs.some((input) => controls.mapper.mappingsOf(input).some(isTurned))
    if (this.echoes.isEcho(message, time, isFader)) {
      // What looks like an echo may be a real release, and no button may stick.
      for (const input of inputs)
        if (input.value === 0 && controls.mapper.bindingsOf(input).some(({ response }) => response.isDown))
          controls.consume(input)
      return
    }
    this.context.oscReceived.emit(message)
    if (this.norns.consume(message, time)) return
    if (inputs.filter((input) => controls.consume(input)).length === 0) return
    this.shown.set(message.address, message.args)
    // A surface that is opened in mid-show is brought up to date by its first touch.
    if (this.hosts.has(message.from[0]) || this.hosts.size >= MOST_HOSTS) return
    this.hosts.add(message.from[0])
    this.peerJoined.emit()
  }

  /** A set that was only opened must send nothing. */
  send(message: OscMessage): void {
    const { now, running } = this.context.clock
    if (!this.status.ready || !(this.hasPlayed || running)) return
    this.echoes.noteSent(message, now)
    this.out?.(message, now)
  }

  /** Moves a mapped control, in the form in which it sends. */
  show({ mapping, fullScale }: Binding, value: number): void {
    const { address, number } = mapping.source
    const before = this.shown.get(address!) ?? []
    const args = Array.from({ length: Math.max(before.length, number + 1) }, (_, at) => before[at] ?? 0)
    args[number] = typeof args[number] === 'boolean' ? value >= 0.5 : value
    this.shown.set(address!, args)
    this.send({ address: address!, args, hasIntegers: fullScale > 1 })
  }

  /** Another set is opened, or the engine ends. */
  end(): void {
    this.hasPlayed = false
    this.shown.clear()
  }

  private sendStoredChannels(): void {
    const { set, scriptOutput } = this.context
    for (const name of Object.keys(set.channels).filter(oscAddressOf))
      this.sendChannel(name, scriptOutput.heardValue(name))
  }

  private sendChannel(name: string, value: number): void {
    const address = oscAddressOf(name)
    if (address) this.send({ address, args: [value] })
  }
}

function isTurned({ target, toggle }: Mapping): boolean {
  return !toggle && !isPressed(target)
}

function controlsOf({ address, args }: OscMessage, time: number): ControlInput[] {
  return args.slice(0, MAX_OSC_CONTROLS).flatMap((arg, number) => {
    const value = numberOf(arg)
    if (value === undefined) return []
    return {
      port: OSC_PORT,
      time,
      midiChannel: 1,
      kind: 'osc',
      address,
      number,
      value,
      part: 'whole',
    } as const
  })
}
