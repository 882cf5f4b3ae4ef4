import type { EngineContext } from '../../model/contract/context'
import type { PortLoop } from '../../model/contract/midi-commands'
import { isChannelMessage, STATUS, type MidiBytes } from '../../model/midi/message'
import { transportButton } from '../mapping/control-input'
import type { Controls } from '../mapping/controls'
import type { Outgoing } from '../output/outgoing'
import type { Outputs } from '../output/outputs'
import { InputLine } from './input-line'
import { LoopGuard } from './loop-guard'
import { SentLog } from './sent-log'
import { SysExInput } from './sysex-input'

interface OpenInput {
  readonly line: InputLine
  readonly guard: LoopGuard
}

/**
 * Owns the inputs that have been heard from, each behind a guard against MIDI feedback, and the log of sent messages
 * that the guards compare with.
 */
export class Inputs {
  private readonly open = new Map<string, OpenInput>()
  private readonly sysEx: SysExInput
  private readonly sentLogs = new Map<string, SentLog>()

  constructor(
    private readonly context: EngineContext,
    private readonly outputs: Outputs,
    private readonly controls: Controls,
  ) {
    this.sysEx = new SysExInput(context)
  }

  get loops(): PortLoop[] {
    return [...this.open].flatMap(([input, { guard }]) => guard.loops.map((output) => ({ output, input })))
  }

  isLooped(port: string): boolean {
    return (this.open.get(port)?.guard.loops.length ?? 0) > 0
  }

  /** Takes a valid channel message. */
  receive(port: string, bytes: MidiBytes, time: number): void {
    ;(this.open.get(port) ?? this.add(port)).guard.receive(bytes, time)
  }

  /** Takes a valid system message. A transport button works its mapping, and other SysEx is played. */
  receiveSystem(port: string, bytes: MidiBytes, time: number): void {
    const isLooped = this.isLooped(port)
    const button = transportButton(port, bytes, time)
    if (button && !isLooped) this.controls.consume(button)
    if (!button && bytes[0] === STATUS.sysEx) this.sysEx.receive(port, bytes, time, isLooped)
  }

  noteSent(output: string, message: Outgoing): void {
    if (message.bytes[0] === STATUS.sysEx) this.sysEx.noteSent(message.bytes)
    if (!isChannelMessage(message.bytes)) return
    let log = this.sentLogs.get(output)
    if (!log) this.sentLogs.set(output, (log = new SentLog()))
    log.add(message, this.context.clock.inputTime)
  }

  /** Lets go of what the input holds, and forgets it. */
  close(port: string): void {
    const input = this.open.get(port)
    this.open.delete(port)
    input?.guard.close()
    this.controls.release(port)
    this.sysEx.close(port)
    input?.line.release()
  }

  private add(port: string): OpenInput {
    const { context, outputs } = this
    const line = new InputLine(context, port, this.controls)
    const guard = new LoopGuard(context.clock, port, this.sentLogs, {
      deliver(bytes, time) {
        const { cause } = outputs
        outputs.cause = port
        try {
          context.midiReceived.emit(port, bytes)
          line.play(bytes, time)
        } finally {
          outputs.cause = cause
        }
      },
      isRelease: (bytes) => line.held.isReleasedBy(bytes),
      hasThru: () => context.set.midi.thru,
      onLoop(output) {
        line.release()
        const text = `MIDI feedback: what is sent to “${output}” comes back on “${port}”. The echoes are ignored. Remove the cable, or turn off that device’s MIDI thru.`
        context.notify({ level: 'warning', text })
      },
    })
    this.open.set(port, { line, guard })
    return { line, guard }
  }
}
