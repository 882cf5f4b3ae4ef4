import type { Timer } from '../../time/timer-queue'
import type { EngineContext } from '../../model/contract/context'
import type { PortList } from '../../model/contract/midi-commands'
import { ControlEncoder } from '../../model/midi/encode'
import { CC, LOW_BYTE_OFFSET, STATUS, type MidiBytes } from '../../model/midi/message'
import { OSC_PORT } from '../../model/osc'
import { colourOf } from '../../model/set/light'
import type { Mapping } from '../../model/set/mapping'
import type { Binding } from './binding'
import type { Controls } from './controls'
import { Devices, type SendToDevice } from './devices'
import { hasLight, Lights } from './lights'
import { isPaired } from './sources'
import { isPressed } from './targets'

const BUSY_INTERVAL = 1 / 30
/** With nothing moving, only a click in the window can change a light. */
const IDLE_INTERVAL = 1 / 5
/** A motor fader gets no feedback for this long after it was moved, so that it does not fight the hand. */
const HAND_SECONDS = 0.4
/** A light waits this long after a press or a release, so that its echo is not taken for the next one. */
const BUTTON_SECONDS = 0.02
/** Notes share the sender with the lights, so a whole grid goes out a row at a time. */
const BATCH = { controls: 8, seconds: 0.004 }

interface FeedbackPorts {
  /** By way of the output's offset and rate limit. */
  send: SendToDevice
  /** Past those, and past what counts the notes that sound. */
  sendDirectly: SendToDevice
  showOnSurface(binding: Binding, value: number): void
}

/**
 * Owns the timer that sends each mapped value back to its control, for LED rings, lights and motor faders. It begins
 * at Play, because a set that was only opened must send no MIDI. A profile reaches only its own controller, so its
 * lights, whose colours it chooses, begin at once. Its rings and motors get the set's values once that is touched.
 */
export class Feedback {
  private begun = false
  private readonly touched = new Set<string>()
  private ports: PortList = { inputs: [], outputs: [], unavailable: null }
  private readonly devices: Devices
  private readonly lights: Lights
  /** The bindings that are fed back, and what that list was made from. */
  private fed: { readonly bindings: readonly Binding[]; readonly from: readonly unknown[] } | undefined
  private timer: Timer | undefined
  private dueAt = Infinity

  constructor(
    private readonly context: EngineContext,
    private readonly controls: Controls,
    private readonly outputs: FeedbackPorts,
  ) {
    this.lights = new Lights((port, bytes) => {
      if (this.ports.outputs.includes(port)) outputs.sendDirectly(port, bytes)
    })
    this.devices = new Devices(outputs.sendDirectly, (output) =>
      this.lights.darken(({ feedbackPort }) => feedbackPort === output),
    )
    context.clock.started.listen(() => {
      this.begun = true
      this.follow()
    })
    // The sender drops the note-ons that still wait, and cannot tell which of them are lights.
    context.clock.stopped.listen(() => this.lights.doubt())
    context.panicked.listen(() => {
      this.devices.enterAgain()
      this.lights.doubt()
    })
    context.events.listen(() => this.timer && this.wake())
  }

  /** Call it when the ports, the profiles or the mappings may have changed. */
  follow(ports = this.ports): void {
    this.ports = ports
    this.devices.follow(this.controls.profiles.applied, ports)
    this.wake()
  }

  /** A controller has been played. */
  touch(input: string): void {
    this.touched.add(input)
    this.wake()
  }

  /** Sends a port every value again: a controller loses its lights when it is unplugged. */
  resend(port: string): void {
    for (const binding of this.controls.mapper.all())
      if (feedbackPortOf(binding.mapping) === port) binding.displayed = undefined
    this.wake()
  }

  /** Hands every controller back, dark and in its own mode. */
  end(): void {
    this.begun = false
    this.touched.clear()
    this.lights.darken(() => true)
    this.devices.follow(new Map(), this.ports)
    this.cancel()
    for (const binding of this.controls.mapper.all()) binding.displayed = undefined
  }

  /** Refreshes soon, because a mapped value may have changed. */
  private wake(): void {
    if (this.begun || this.devices.mappings.size > 0) this.refreshIn(BUSY_INTERVAL)
  }

  private cancel(): void {
    this.timer?.cancel()
    this.timer = undefined
    this.dueAt = Infinity
  }

  private refreshIn(seconds: number, first = 0): void {
    const due = this.context.clock.now + seconds
    if (due >= this.dueAt) return
    this.cancel()
    this.dueAt = due
    this.timer = this.context.clock.at(due, () => this.refresh(first))
  }

  private refresh(first: number): void {
    this.cancel()
    const bindings = this.bindings()
    if (bindings.length === 0) return
    let next = first
    for (let sent = 0; next < bindings.length && sent < BATCH.controls; next++)
      if (this.show(bindings[next]!)) sent++
    if (next < bindings.length) this.refreshIn(BATCH.seconds, next)
    else this.refreshIn(this.context.clock.running || first > 0 ? BUSY_INTERVAL : IDLE_INTERVAL)
  }

  private bindings(): readonly Binding[] {
    const { begun, devices, touched } = this
    const shown = this.controls.mapper.shown()
    const from = [shown, begun, devices.mappings, touched.size]
    if (this.fed?.from.every((each, index) => each === from[index])) return this.fed.bindings
    const hasBegun = (binding: Binding): boolean =>
      begun ||
      (devices.mappings.has(binding.mapping) &&
        (hasLight(binding) || touched.has(binding.mapping.source.port!)))
    const bindings = this.lights.shareAmong(
      shown.filter((binding) => feedbackPortOf(binding.mapping) !== null && hasBegun(binding)),
    )
    // A control that a shift has uncovered still shows the other layer's value.
    const before = new Set(this.fed?.bindings)
    for (const binding of bindings) if (this.fed && !before.has(binding)) binding.displayed = undefined
    this.fed = { bindings, from }
    return bindings
  }

  /** Returns whether anything had to be sent. */
  private show(binding: Binding): boolean {
    const { now } = this.context.clock
    const { mapping, response } = binding
    const { target, toggle, feedbackPort, light } = mapping
    if (now - binding.touchedAt < (toggle || isPressed(target) ? BUTTON_SECONDS : HAND_SECONDS)) return false
    const position = response.shown?.()
    const state = response.state?.() ?? (position === undefined ? undefined : position < 0.5 ? 'off' : 'on')
    if (state === undefined) return false
    if (hasLight(binding)) return this.lights.show(binding, state, now)
    const level = position ?? colourOf({ on: 1, off: 0 }, state).value
    const isOsc = mapping.source.kind === 'osc'
    const exact = light ? colourOf(light, state).value : level * binding.fullScale
    const value = isOsc && binding.fullScale === 1 ? exact : Math.round(exact)
    if (value === binding.displayed) return false
    binding.noteFeedback(value, now)
    if (isOsc) this.outputs.showOnSurface(binding, value)
    else for (const bytes of messagesFor(binding, value)) this.outputs.send(feedbackPort!, bytes)
    return true
  }
}

/** A surface is always sent its values, wherever the settings say. */
function feedbackPortOf({ source, feedbackPort }: Mapping): string | null {
  return source.kind === 'osc' ? OSC_PORT : feedbackPort
}

/** The value as the control itself would send it. */
function messagesFor({ mapping, encoding }: Binding, value: number): MidiBytes[] {
  const { source, light } = mapping
  const { kind } = source
  if (kind === 'realTime' || kind === 'mmc' || kind === 'osc') return []
  const midiChannel = light?.midiChannel ?? source.midiChannel ?? 1
  const number = light?.number ?? (kind === 'nrpn' || kind === 'rpn' ? source.number : source.number & 0x7f)
  if (kind === 'note') return [[STATUS.noteOn | (midiChannel - 1), number, value]]
  if (kind === 'program' && isPressed(mapping.target)) return []
  if (!isPaired(encoding)) return new ControlEncoder().encode({ kind, midiChannel, number }, value)
  const messages = new ControlEncoder().encode({ kind, midiChannel, number }, value >> 7)
  const low = [
    STATUS.cc | (midiChannel - 1),
    kind === 'cc' ? number + LOW_BYTE_OFFSET : CC.dataFine,
    value & 0x7f,
  ]
  return messages.toSpliced(encoding === 'lowByteFirst' ? -1 : messages.length, 0, low)
}
