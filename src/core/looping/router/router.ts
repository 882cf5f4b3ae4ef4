import type { Clock } from '../../time/clock'
import { ControlEncoder } from '../../model/midi/encode'
import type { Destination } from '../../model/destination'
import type { Emitter } from '../../model/events/events'
import type { ControlGesture, KeyGesture } from '../../model/pattern/gesture'
import { isProgramPart, possibleGroup } from '../../model/pattern/groups'
import { startingChannels } from '../../model/macros/morph'
import { layersKey, withLayers } from '../../model/pattern/layers'
import { oscAddressOf } from '../../model/osc'
import { declaredIn } from '../../model/set/declared'
import type { KnobSet } from '../../model/set/set'
import {
  isMidiControl,
  isPedal,
  targetKey,
  type ControlTarget,
  type MidiControl,
} from '../../model/pattern/target'
import { BUILT_IN_ONLY, findInstrument, type InstrumentId } from '../../model/sound/instruments'
import { parameterNamed, parametersOf, type Parameter } from '../../model/sound/parameters'
import { Signal } from '../../util/signal'
import { UserError } from '../../util/user-error'
import { isIndirect, type Control, type Performer, type SendValue } from './control'
import { InstrumentMemory } from './instrument-memory'
import { Knob, type KnobSocket } from './knob'
import { Notes, type Release } from './notes'
import { Pedal } from './pedal'
import { arrivalKey, onRoute, routeOf, routeTo, type Emit, type Route } from './route'
import { UnstoredChannels } from './unstored'

const MOST_CHANNELS = 10_000
/** Sends the values that come from the set. */
const SET = { from: 'engine', rank: 0 } as const

/** One MIDI control of one receiver. */
interface RoutedControl {
  readonly control: Control
  to: Destination
  /** Those under which its value is shown: its `arrivalKey`, and the `targetKey` of each target that has led to it. */
  readonly keys: Set<string>
}

/**
 * Where hands, loops and the script meet: every note and control goes through here on its way out. It owns the
 * controls of every receiver, and so knows where each one stands.
 */
export class Router {
  /** A loop or the script has let go of a control, or one has come to rest. */
  readonly released = new Signal()
  /** A macro or the morph has been moved by that performer, or with null may have changed hands. */
  readonly macroMoved = new Signal<[channel: string, by: Performer | null]>()
  /** Those that the sound has. */
  instruments = BUILT_IN_ONLY
  /** The same with the set's macros, for looking up a parameter. */
  declared = BUILT_IN_ONLY
  readonly memory = new InstrumentMemory()
  /** The set's `layerCentres`, as they are now. */
  centres = new Map<string, number>()
  readonly notes: Notes
  private readonly unstored: UnstoredChannels
  private readonly controls = new Map<string, Control>()
  /** By `arrivalKey`. */
  private readonly streams = new Map<string, RoutedControl>()
  private readonly encoders = new Map<string, ControlEncoder>()
  private readonly channels = new Map<string, number>()
  private readonly moved = new Map<string, number>()
  /** The keys for which the window was last told of layers. */
  private readonly layered = new Set<string>()
  private bypassesThru = false
  private channelCount = 0

  constructor(
    readonly clock: Clock,
    readonly emit: Emit,
  ) {
    this.notes = new Notes(emit)
    const isLooped = (name: string): boolean => this.channel(name).isLooped
    this.unstored = new UnstoredChannels(clock, isLooped, () => this.released.emit())
  }

  /** Starts afresh from a set. Nothing may be held. */
  reset(set: KnobSet): void {
    const { controllers, instruments } = set
    this.instruments = instruments
    this.declared = declaredIn(set)
    this.memory.reset(controllers)
    this.centres = new Map(Object.entries(set.layerCentres))
    this.unstored.takeAll()
    for (const control of this.controls.values()) control.discard?.()
    for (const map of [this.controls, this.streams, this.encoders, this.channels, this.moved]) map.clear()
    this.channelCount = 0
    for (const [name, value] of Object.entries(startingChannels(set))) {
      this.channels.set(name, value)
      this.remember(targetKey({ kind: 'channel', name }), value)
    }
  }

  /** For one that is being removed. Another may get its id, and must start afresh. */
  forgetInstrument(id: InstrumentId): void {
    for (const { name } of parametersOf(id, this.instruments)) this.forgetChannel(name)
    const { receiver } = routeTo({ kind: 'instrument', instrument: id }, null)
    for (const map of [this.controls, this.streams, this.centres])
      for (const key of map.keys()) if (key.startsWith(`${receiver}:`)) map.delete(key)
    this.encoders.delete(receiver)
  }

  forgetChannel(name: string): void {
    this.channels.delete(name)
    this.unstored.delete(name)
  }

  channel(name: string): Knob {
    const target = { kind: 'channel', name } as const
    const key = targetKey(target)
    const known = this.controls.get(key)
    if (known) return known as Knob
    if (!this.parameter(name) && this.channelCount++ >= MOST_CHANNELS) {
      throw new UserError(`There can be at most ${MOST_CHANNELS} channels, so "${name}" was not added.`)
    }
    const tellMacros = (by: Performer | null): void => {
      if (this.declared.macroChannels?.has(name)) this.macroMoved.emit(name, by)
    }
    const send: SendValue = (performer, value) => {
      // What a loop or the script does to a channel of the script's own is not kept.
      if (this.parameter(name) || knob.wasLayered || isIndirect(performer))
        this.unstored.add(name, knob.value !== this.channels.get(name))
      this.channels.set(name, knob.value!)
      this.show(key, knob)
      this.emit(performer.from, { type: 'value', channel: name, value })
      tellMacros(performer.leavesTargets ? null : performer)
    }
    const knob = this.knob(target, {
      send,
      stored: () => this.channelValue(name),
      changedHands: () => tellMacros(null),
    })
    this.controls.set(key, knob)
    return knob
  }

  beginNote(from: Emitter, route: Route, noteOn: KeyGesture, endDueNotes?: () => void): Release {
    this.prepare(route)
    return this.notes.begin(from, route, noteOn, endDueNotes)
  }

  control(slotRoute: Route, target: ControlTarget): Control {
    if (!isMidiControl(target)) return this.channel(target.name)
    const route = routeOf(slotRoute, target)
    this.prepare(route)
    const stream = this.streams.get(arrivalKey(route, target)) ?? this.addStream(route, target)
    stream.keys.add(targetKey(target))
    // Once it has been asked for by its port's name, it must not move along with the main output.
    if (stream.to.kind === 'port' && !stream.to.port && route.to.kind === 'port' && route.to.port)
      stream.to = route.to
    return stream.control
  }

  /** A value from an on-screen or mapped knob. No device has heard it yet, so it goes out with thru off too. */
  touchPastThru(control: Control, performer: Performer, { value, held = false }: ControlGesture): void {
    this.bypassesThru = true
    control.touch(performer, value, held)
    this.bypassesThru = false
  }

  /** The instruments have no use for SysEx. */
  sendSysEx(from: Emitter, { to }: Route, bytes: readonly number[]): void {
    if (to.kind === 'port') this.emit(from, { type: 'midi', to, bytes })
  }

  parameter(name: string): Parameter | undefined {
    return parameterNamed(name, this.declared)
  }

  /** Its centre. */
  channelValue(name: string): number {
    return this.channels.get(name) ?? this.parameter(name)?.initial ?? 0
  }

  /** With its layers. */
  heardValue(name: string, centre = this.channelValue(name)): number {
    const distance = this.controls.get(targetKey({ kind: 'channel', name }))?.distance ?? 0
    return withLayers(this.parameter(name), centre, distance)
  }

  /** Undefined for a MIDI control that nobody has moved on that receiver. */
  valueOn(route: Route, target: ControlTarget): number | undefined {
    if (target.kind === 'field') return undefined
    return target.kind === 'channel' ? this.channelValue(target.name) : this.control(route, target).value
  }

  markUnstored(name: string): void {
    this.unstored.add(name, false)
  }

  /** The parameters that have changed since the last call. */
  takeUnstored(): [name: string, value: number][] {
    return this.unstored.takeAll().map((name) => [name, this.channelValue(name)])
  }

  /** With their layers. */
  parameterValues(): Record<string, number> {
    const names = [...this.channels.keys()].filter(
      (name) => this.parameter(name) && !this.parameter(name)!.param && !oscAddressOf(name),
    )
    return Object.fromEntries(names.map((name) => [name, this.heardValue(name)]))
  }

  /** The controls that moved since the last call. */
  takeMoved(): Record<string, number> | undefined {
    if (this.moved.size === 0) return undefined
    const moved = Object.fromEntries(this.moved)
    this.moved.clear()
    return moved
  }

  /** An instrument gets the set's stored controls ahead of its first message. */
  prepare(route: Route): void {
    if (route.to.kind !== 'instrument') return
    for (const { target, value } of this.memory.takeUnsent(route.to.instrument))
      this.control(route, target).set(SET, value)
  }

  private addStream(route: Route, target: MidiControl): RoutedControl {
    const key = arrivalKey(route, target)
    const arriving = onRoute(route, target)
    const encoder = this.encoders.get(route.receiver) ?? new ControlEncoder()
    this.encoders.set(route.receiver, encoder)
    const group = possibleGroup(arriving).map((member) => arrivalKey(route, member))
    // A bank stays selected, so only what follows it is needed again. Either byte of a pair may clear the other.
    const dependants = isProgramPart(arriving)
      ? group.slice(group.indexOf(key) + 1)
      : group.filter((other) => other !== key)
    const send: SendValue = (performer, value) => {
      const { to, keys } = stream
      const centre = Math.round(control.value!)
      for (const each of keys) this.show(each, control)
      const isCentre =
        control instanceof Knob && !control.isCentreAssumed && (control.wasLayered || this.centres.has(key))
      if (isCentre) this.centres.set(key, centre)
      for (const dependant of dependants) this.controls.get(dependant)?.invalidate?.()
      if (to.kind === 'instrument')
        this.memory.remember(findInstrument(this.instruments, to.instrument), arriving, centre)
      const isNewToDevice = this.bypassesThru || (performer.from === 'input' && isIndirect(performer))
      const bypassesThru = isNewToDevice && to.kind === 'port'
      for (const bytes of encoder.encode(arriving, Math.round(value)))
        this.emit(
          performer.from,
          bypassesThru ? { type: 'midi', to, bytes, bypassesThru } : { type: 'midi', to, bytes },
        )
    }
    const control: Control = isPedal(arriving)
      ? new Pedal(send)
      : this.knob(arriving, { send, stored: () => this.centres.get(key) })
    this.controls.set(key, control)
    const stream: RoutedControl = { control, to: route.to, keys: new Set([key, targetKey(arriving)]) }
    this.streams.set(key, stream)
    return stream
  }

  private knob(target: ControlTarget, socket: Omit<KnobSocket, 'instruments'>): Knob {
    return new Knob(this.clock, target, { ...socket, instruments: () => this.declared })
  }

  private show(key: string, { value, distance = 0 }: Control): void {
    this.remember(key, value!)
    if (distance !== 0) this.layered.add(key)
    if (distance !== 0 || this.layered.delete(key)) this.remember(layersKey(key), distance)
  }

  /** Shows a value in the window. */
  remember(key: string, value: number): void {
    this.moved.set(key, value)
  }
}
