import type { EngineContext } from '../../model/contract/context'
import type { MidiBytes } from '../../model/midi/message'
import { MAX_SYSEX_BYTES } from '../../model/pattern/sysex'

/** An echo is back within this time. */
const ECHO_SECONDS = 0.1
/** A message that has come back this often in a row is circling. A knob that wavers repeats itself less. */
const MOST_ROUNDS = 12
const MESSAGES_KEPT = 256

/** Plays the SysEx of the inputs for which it is ticked, unless it is too long, or an echo of what was sent. */
export class SysExInput {
  private readonly sent = new Map<string, { time: number; rounds: number }>()
  private readonly echoing = new Set<string>()
  private readonly told = new Set<string>()

  constructor(private readonly context: EngineContext) {}

  noteSent(bytes: MidiBytes): void {
    const key = bytes.join()
    const rounds = this.recent(key)?.rounds ?? 0
    this.sent.delete(key)
    this.sent.set(key, { time: this.context.clock.now, rounds })
    if (this.sent.size > MESSAGES_KEPT) this.sent.delete(this.sent.keys().next().value!)
  }

  /** `isLooped`: the input is already known to echo an output. */
  receive(port: string, bytes: MidiBytes, time: number, isLooped: boolean): void {
    if (!this.context.set.midi.sysExInputs.includes(port)) return
    if (bytes.length > MAX_SYSEX_BYTES)
      return this.warn(
        `“${port}” sent SysEx of more than ${MAX_SYSEX_BYTES} bytes, which is neither passed on nor recorded.`,
      )
    const sent = this.recent(bytes.join())
    if (sent && ++sent.rounds >= MOST_ROUNDS) {
      this.echoing.add(port)
      this.warn(`MIDI feedback: SysEx that is sent comes back on “${port}”. The echoes are ignored.`)
    }
    if (!sent || !(isLooped || this.echoing.has(port))) this.context.hands.playSysEx(port, bytes, time)
  }

  close(port: string): void {
    this.echoing.delete(port)
  }

  private recent(key: string): { rounds: number } | undefined {
    const sent = this.sent.get(key)
    return sent && this.context.clock.now - sent.time <= ECHO_SECONDS ? sent : undefined
  }

  private warn(text: string): void {
    if (!this.told.has(text)) this.context.notify({ level: 'warning', text })
    this.told.add(text)
  }
}
