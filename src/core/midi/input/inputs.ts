import type { EngineContext } from '../../model/contract/context'
import { isChannelMessage, STATUS, type MidiBytes } from '../../model/midi/message'
import { MAX_SYSEX_BYTES } from '../../model/pattern/sysex'
import { transportButton } from '../mapping/control-input'
import type { Controls } from '../mapping/controls'
import { InputLine } from './input-line'

/** Hands what comes in to the script, the mappings and the slots. Owns an `InputLine` for each port that has played. */
export class Inputs {
  private readonly lines = new Map<string, InputLine>()
  private readonly warnedOfLongSysEx = new Set<string>()

  constructor(
    private readonly context: EngineContext,
    private readonly controls: Controls,
  ) {}

  /** Takes a valid message. */
  receive(port: string, bytes: MidiBytes, time: number): void {
    this.context.midiReceived.emit(port, bytes)
    if (isChannelMessage(bytes)) return this.line(port).play(bytes, time)
    const button = transportButton(port, bytes, time)
    if (button) this.controls.consume(button)
    else if (bytes[0] === STATUS.sysEx) this.playSysEx(port, bytes, time)
  }

  /** Whether the message lets go of a note or a pedal that the input holds. */
  isRelease(port: string, bytes: MidiBytes): boolean {
    return this.lines.get(port)?.held.isReleasedBy(bytes) ?? false
  }

  /** Lets go of what the input holds. */
  release(port: string): void {
    this.controls.release(port)
    this.lines.get(port)?.release()
  }

  close(port: string): void {
    this.release(port)
    this.lines.delete(port)
  }

  private playSysEx(port: string, bytes: MidiBytes, time: number): void {
    const { context } = this
    if (!context.set.midi.sysExInputs.includes(port)) return
    if (bytes.length <= MAX_SYSEX_BYTES) return context.hands.playSysEx(port, bytes, time)
    if (this.warnedOfLongSysEx.has(port)) return
    this.warnedOfLongSysEx.add(port)
    const text = `“${port}” sent SysEx of more than ${MAX_SYSEX_BYTES} bytes, which is neither passed on nor recorded.`
    context.notify({ level: 'warning', text })
  }

  private line(port: string): InputLine {
    if (!this.lines.has(port)) this.lines.set(port, new InputLine(this.context, port, this.controls))
    return this.lines.get(port)!
  }
}
