import type { Timer } from '../../time/timer-queue'
import { MidiDecoder } from '../../model/midi/decode'
import { encodeKey } from '../../model/midi/encode'
import {
  CC,
  isChannelMessage,
  isModeMessage,
  isNoteOff,
  isNoteOn,
  isValidMessage,
  STATUS,
} from '../../model/midi/message'
import type { KeyGesture } from '../../model/pattern/gesture'
import type { Destination } from '../../model/destination'
import { isPlainCcAt } from '../../model/named-lanes'
import { portNameSchema } from '../../model/names'
import { findInstrument, instrumentIds } from '../../model/sound/instruments'
import { clamp } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import type { Task } from '../tasks/task'
import type { ApiState } from './api-state'
import { check, type Arguments, type HostFunctions } from './arguments'
import { bytesOfMessage, describeMessage } from './midi-message'
import { MAX_NOTE_SECONDS } from './schedule'

const MAX_OUTPUTS = 64
const MAX_HELD_NOTES = 4096

interface Output {
  readonly to: Destination
  /** Knows which notes and pedals `midi.send` has left down. */
  readonly decoder: MidiDecoder
  /** The note-ons that `midi.send` has not yet released, with the tasks that sent them. */
  readonly held: { readonly key: KeyGesture; readonly task: Task }[]
}

/** The host's side of `midi`. */
export class ScriptMidi {
  private readonly outputs = new Map<string, Output>()
  private readonly releases = new Set<Timer>()

  constructor(private readonly state: ApiState) {
    state.scheduler.cutShort.listen((task) => this.releaseHeldBy(task))
  }

  readonly functions: HostFunctions = {
    'midi.send': (given, port) => {
      const args = check('midi.send')
      const bytes = wholeMessage(args, given)
      this.send(this.output(args, port), bytes)
    },
    'midi.to_msg': (data) => describeMessage(wholeMessage(check('midi.to_msg'), data)),
    'midi.to_data': bytesOfMessage,
    // Port 1 is the main output.
    'midi.instrumentAt': (n, count) =>
      instrumentIds(this.state.context.set.instruments)[
        check('midi.connect').whole('n', n, 1, Number(count)) - 2
      ] ?? null,
    'midi.cc': (number, value, channel = 1, port) => {
      const args = check('midi.cc')
      const [controller, amount] = [
        args.whole('number', number, 0, 127),
        dataByte(args.number('value', value)),
      ]
      const status = STATUS.cc + args.whole('channel', channel, 1, 16) - 1
      this.send(this.output(args, port), [status, controller, amount])
    },
    'midi.note': (note, givenVelocity = 100, duration = 0.25, channel = 1, port) => {
      const args = check('midi.note')
      const pitch = Math.round(args.between('note', note, 0, 127))
      const velocity = dataByte(args.number('velocity', givenVelocity))
      const seconds = Math.min(args.notNegative('duration', duration), MAX_NOTE_SECONDS)
      const midiChannel = args.whole('channel', channel, 1, 16)
      const { to } = this.output(args, port)
      if (this.releases.size >= MAX_HELD_NOTES)
        throw new UserError(`midi.note: ${MAX_HELD_NOTES} notes are sounding already; shorten the duration`)
      if (velocity > 0)
        this.state.sound(() => this.play(to, { type: 'noteOn', midiChannel, pitch, velocity }, seconds))
    },
  }

  /** Lets go of what only the script's code could have released. A `midi.note` ends by itself. */
  releaseUntimed(): void {
    for (const output of this.outputs.values())
      for (let status: number = STATUS.cc; status < STATUS.program; status++)
        for (const mode of [CC.allNotesOff, CC.resetControllers]) this.pass(output, [status, mode, 0])
    this.outputs.clear()
  }

  /** Forgets the held notes without sending anything, for when the engine has already released them. */
  forget(): void {
    for (const timer of this.releases) timer.cancel()
    this.releases.clear()
    this.outputs.clear()
  }

  private output(args: Arguments, port: unknown = ''): Output {
    const name = portNameSchema.safeParse(port).data ?? args.refuse('port', 'the name of a port', port)
    let output = this.outputs.get(name)
    if (output) return output
    if (this.outputs.size >= MAX_OUTPUTS) args.refuse('port', `one of at most ${MAX_OUTPUTS} ports`, port)
    const instrument = findInstrument(this.state.context.set.instruments, name)?.id
    const to: Destination = instrument
      ? { kind: 'instrument', instrument }
      : { kind: 'port', port: name, midiChannel: null }
    this.outputs.set(name, (output = { to, decoder: new MidiDecoder(), held: [] }))
    return output
  }

  private play(to: Destination, key: KeyGesture, seconds: number): void {
    const { clock, context } = this.state
    context.scriptOutput.play(to, key)
    const timer = clock.at(clock.now + seconds, () => {
      this.releases.delete(timer)
      context.scriptOutput.play(to, { ...key, type: 'noteOff', velocity: 0 })
    })
    this.releases.add(timer)
  }

  private send(output: Output, bytes: number[]): void {
    const { scheduler, context } = this.state
    const { task } = scheduler.frame
    if (isNoteOn(bytes)) {
      if (output.held.length >= MAX_HELD_NOTES)
        throw new UserError(`midi.send: ${MAX_HELD_NOTES} notes are sounding already; send their note-offs`)
      return this.state.sound(() => this.pass(output, bytes, task))
    }
    // A release keeps its place behind a note that a re-run is holding back, and is never dropped with it.
    if (isNoteOff(bytes)) return this.state.sound(() => this.pass(output, bytes), null)
    if (!scheduler.spend('notes', Math.ceil(bytes.length / 100))) return
    const isPlainCc = isPlainCcAt(context.set.midi, output.to, bytes)
    this.pass(output, bytes, undefined, isPlainCc)
    // These are not gestures, so they go out as they are.
    if (!isChannelMessage(bytes) || (isModeMessage(bytes) && !isPlainCc))
      context.emit('script', { type: 'midi', to: output.to, bytes })
  }

  private pass({ to, decoder, held }: Output, bytes: number[], task?: Task, isPlainCc = false): void {
    for (const gesture of decoder.decode(bytes, isPlainCc)) {
      if (gesture.type === 'noteOn' && task) held.push({ key: gesture, task })
      if (gesture.type === 'noteOff') {
        const index = held.findIndex(
          ({ key }) => key.pitch === gesture.pitch && key.midiChannel === gesture.midiChannel,
        )
        if (index >= 0) held.splice(index, 1)
      }
      this.state.context.scriptOutput.play(to, gesture)
    }
  }

  private releaseHeldBy(task: Task): void {
    for (const output of this.outputs.values())
      for (const { key } of output.held.filter((note) => note.task === task))
        this.pass(output, encodeKey({ ...key, type: 'noteOff', velocity: 0 }))
  }
}

function wholeMessage(args: Arguments, given: unknown): number[] {
  const bytes = args.numbers('bytes', given)
  if (isValidMessage(bytes)) return bytes
  return args.refuse('bytes', 'one whole MIDI message', { unsendable: `[${bytes.slice(0, 8).join(', ')}]` })
}

function dataByte(value: number): number {
  return clamp(Math.round(value), 0, 127)
}
