import type { Timer } from '../../time/timer-queue'
import type { EngineContext } from '../../model/contract/context'
import { ControlEncoder } from '../../model/midi/encode'
import { CC, LOW_BYTE_OFFSET, STATUS, type MidiBytes } from '../../model/midi/message'
import type { Binding } from './binding'
import type { Mapper } from './mapper'
import { isPaired } from './sources'
import { isPressed } from './targets'

const BUSY_INTERVAL = 1 / 30
/** With nothing moving, only a click in the window can change a light. */
const IDLE_INTERVAL = 1 / 5
/** A motor fader gets no feedback for this long after it was moved, so that it does not fight the hand. */
const HAND_SECONDS = 0.4
/** A light waits this long after a press or a release, so that its echo is not taken for the next one. */
const BUTTON_SECONDS = 0.02

/**
 * Owns the timer that sends each mapped value back to its control, for LED rings, lights and motor faders. It begins
 * at Play, because a set that was only opened must send no MIDI.
 */
export class Feedback {
  private begun = false
  private timer: Timer | undefined
  private dueAt = Infinity

  constructor(
    private readonly context: EngineContext,
    private readonly mapper: Mapper,
    private readonly send: (port: string, bytes: MidiBytes) => void,
  ) {
    context.clock.started.listen(() => {
      this.begun = true
      this.wake()
    })
    context.events.listen(() => this.timer && this.wake())
  }

  /** Refreshes soon, because a mapped value may have changed. */
  wake(): void {
    if (this.begun) this.refreshIn(BUSY_INTERVAL)
  }

  /** Sends a port every value again: a controller loses its lights when it is unplugged. */
  resend(port: string): void {
    for (const binding of this.mapper.all())
      if (binding.mapping.feedbackPort === port) binding.displayed = undefined
    this.wake()
  }

  end(): void {
    this.begun = false
    this.cancel()
    for (const binding of this.mapper.all()) binding.displayed = undefined
  }

  private cancel(): void {
    this.timer?.cancel()
    this.timer = undefined
    this.dueAt = Infinity
  }

  private refreshIn(seconds: number): void {
    const due = this.context.clock.now + seconds
    if (due >= this.dueAt) return
    this.cancel()
    this.dueAt = due
    this.timer = this.context.clock.at(due, () => this.refresh())
  }

  private refresh(): void {
    this.cancel()
    const bindings = this.mapper.all().filter(({ mapping }) => mapping.feedbackPort !== null)
    if (bindings.length === 0) return
    this.refreshIn(this.context.clock.running ? BUSY_INTERVAL : IDLE_INTERVAL)
    for (const binding of bindings) this.show(binding)
  }

  private show(binding: Binding): void {
    const { now } = this.context.clock
    const { target, toggle, feedbackPort, light } = binding.mapping
    if (now - binding.touchedAt < (toggle || isPressed(target) ? BUTTON_SECONDS : HAND_SECONDS)) return
    const position = binding.response.shown?.()
    if (position === undefined) return
    const value = light ? (position < 0.5 ? light.off : light.on) : Math.round(position * binding.fullScale)
    if (value === binding.displayed) return
    binding.noteFeedback(value, now)
    for (const bytes of messagesFor(binding, value)) this.send(feedbackPort!, bytes)
  }
}

/** The value as the control itself would send it. */
function messagesFor({ mapping, encoding }: Binding, value: number): MidiBytes[] {
  const { source, light } = mapping
  const { kind } = source
  if (kind === 'realTime' || kind === 'mmc') return []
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
