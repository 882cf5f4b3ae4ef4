import type { Clock } from '../../time/clock'
import { ControlEncoder } from '../../model/midi/encode'
import { isMidiControl, isPedal, targetKey, type ControlTarget } from '../../model/pattern/target'
import { parameterNamed } from '../../model/sound/parameters'
import { UserError } from '../../util/user-error'
import type { Control, Send } from './control'
import { Knob } from './knob'
import { Notes } from './notes'
import { Pedal } from './pedal'
import { onRoute, type Emit, type Route } from './route'

const MOST_CHANNELS = 10_000

/** Where hands, loops and the script meet: every note and control goes through here on its way out. */
export class Router {
  readonly notes: Notes
  private readonly controls = new Map<string, Control>()
  private readonly encoders = new Map<string, ControlEncoder>()
  private readonly channels = new Map<string, number>()
  /** The last value sent for each `targetKey`, whatever its receiver. */
  private readonly values = new Map<string, number>()
  private moved = new Set<string>()
  private channelCount = 0

  constructor(
    readonly clock: Clock,
    readonly emit: Emit,
  ) {
    this.notes = new Notes(emit)
  }

  /** Starts afresh from a set's channels. Nothing may be held. */
  reset(channels: Readonly<Record<string, number>>): void {
    for (const control of this.controls.values()) control.endTouch()
    for (const map of [this.controls, this.encoders, this.channels, this.values]) map.clear()
    this.moved.clear()
    this.channelCount = 0
    for (const [name, value] of Object.entries(channels)) {
      this.channels.set(name, value)
      this.remember(targetKey({ kind: 'channel', name }), value)
    }
  }

  channel(name: string): Control {
    const target = { kind: 'channel', name } as const
    const key = targetKey(target)
    const known = this.controls.get(key)
    if (known) return known
    if (!parameterNamed(name) && this.channelCount++ >= MOST_CHANNELS) {
      throw new UserError(`There can be at most ${MOST_CHANNELS} channels, so "${name}" was not added.`)
    }
    return this.add(key, target, (from, value) => {
      this.channels.set(name, value)
      this.remember(key, value)
      this.emit(from, { type: 'value', channel: name, value })
    })
  }

  control(route: Route, target: ControlTarget): Control {
    if (!isMidiControl(target)) return this.channel(target.name)
    const arriving = onRoute(route, target)
    const key = `${route.receiver} ${targetKey(arriving)}`
    const known = this.controls.get(key)
    if (known) return known
    const encoder = this.encoders.get(route.receiver) ?? new ControlEncoder()
    this.encoders.set(route.receiver, encoder)
    const valueKey = targetKey(target)
    return this.add(key, arriving, (from, value) => {
      this.remember(valueKey, value)
      for (const bytes of encoder.encode(arriving, Math.round(value)))
        this.emit(from, { type: 'midi', to: route.to, bytes })
    })
  }

  channelValue(name: string): number {
    return this.channels.get(name) ?? parameterNamed(name)?.initial ?? 0
  }

  /** Undefined for a MIDI control that nobody has moved. */
  valueOf(target: ControlTarget): number | undefined {
    return target.kind === 'channel' ? this.channelValue(target.name) : this.values.get(targetKey(target))
  }

  parameterValues(): Record<string, number> {
    return Object.fromEntries([...this.channels].filter(([name]) => parameterNamed(name)))
  }

  /** The controls that moved since the last call. */
  takeMoved(): Record<string, number> | undefined {
    if (this.moved.size === 0) return undefined
    const moved = Object.fromEntries([...this.moved].map((key) => [key, this.values.get(key)!]))
    this.moved = new Set()
    return moved
  }

  private add(key: string, target: ControlTarget, send: Send): Control {
    const control = isPedal(target) ? new Pedal(send) : new Knob(this.clock, target, send)
    this.controls.set(key, control)
    return control
  }

  /** Shows a value in the window. */
  remember(key: string, value: number): void {
    this.values.set(key, value)
    this.moved.add(key)
  }
}
