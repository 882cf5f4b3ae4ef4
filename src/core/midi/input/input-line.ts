import type { EngineContext } from '../../model/contract/context'
import { MidiDecoder, type MidiGesture } from '../../model/midi/decode'
import { ControlEncoder, encodeKey } from '../../model/midi/encode'
import { Held } from '../../model/midi/held'
import { plainCc, readControl, type ControlInput } from '../mapping/control-input'
import { CC, isSelector, STATUS, statusOf, type MidiBytes } from '../../model/midi/message'

/** Returns whether a mapping, or learning one, has used the control. */
export type ConsumeControl = (input: ControlInput) => boolean

/** The way in from one port: each channel message works a mapping, or else is played. */
export class InputLine {
  /** The notes and pedals from this port that were played, not mapped, and are still down. */
  readonly held = new Held()
  private readonly decoder = new MidiDecoder()

  constructor(
    private readonly context: EngineContext,
    private readonly port: string,
    private readonly consume: ConsumeControl,
  ) {}

  play(bytes: MidiBytes, time: number): void {
    const { port, held } = this
    // Some controllers use the numbers of selectors and mode messages for ordinary knobs and buttons.
    const isReserved = statusOf(bytes) === STATUS.cc && (isSelector(bytes[1]!) || bytes[1]! >= CC.allSoundOff)
    if (isReserved && this.consume(plainCc(port, bytes, time))) return
    for (const gesture of this.decoder.decode(bytes)) {
      const played = isReserved ? bytesOf(gesture) : bytes
      // A key that was mapped while it was down still has to be let go.
      if (this.consume(readControl(port, gesture, bytes, time)) && !held.isReleasedBy(played)) continue
      held.observe(played)
      this.context.hands.play(port, gesture, time)
    }
  }

  release(): void {
    this.held.takeReleases()
    this.context.hands.release(this.port)
  }
}

function bytesOf(gesture: MidiGesture): MidiBytes {
  return gesture.type === 'control'
    ? new ControlEncoder().encode(gesture.target, gesture.value)[0]!
    : encodeKey(gesture)
}
