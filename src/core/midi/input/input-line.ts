import type { EngineContext } from '../../model/contract/context'
import { MidiDecoder, type MidiGesture } from '../../model/midi/decode'
import { ControlEncoder, encodeKey } from '../../model/midi/encode'
import { Held } from '../../model/midi/held'
import {
  CC,
  isDataEntry,
  isReservedCc,
  isSelector,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../model/midi/message'
import { isCommandCc, plainCc, readControl, type ControlInput } from '../mapping/control-input'
import type { Controls } from '../mapping/controls'
import { PadPressure } from './pad-pressure'

/** A parameter's value comes within this time of its selectors, or of its last value. */
const SELECTION_SECONDS = 0.5

/** The way in from one port: each channel message works a mapping, or else is played. */
export class InputLine {
  /** The notes and pedals from this port that were played, not mapped, and are still down. */
  readonly held = new Held()
  private readonly decoder = new MidiDecoder()
  private readonly pads = new PadPressure()
  /** By MIDI channel, when its selected parameter was last selected or set. */
  private readonly selections = new Map<number, { time: number; readonly isRegistered: boolean }>()

  constructor(
    private readonly context: EngineContext,
    private readonly port: string,
    private readonly controls: Controls,
  ) {}

  play(bytes: MidiBytes, time: number): void {
    const { port, held, controls } = this
    const cc = statusOf(bytes) === STATUS.cc ? plainCc(port, bytes, time) : undefined
    const isReserved = cc !== undefined && isCommandCc(this.context, cc)
    const isPlain = cc !== undefined && isReservedCc(cc.number) && !isReserved
    if (isReserved && controls.consume(cc)) return
    const isOffered = cc !== undefined && this.isKnobOnDataEntry(cc)
    if (isOffered && controls.consume(cc, () => this.playUnmapped(bytes, time))) return
    if (cc && !isPlain) this.followSelection(cc, isOffered)

    for (const gesture of this.decoder.decode(bytes, isPlain)) {
      const played = isReserved ? bytesOf(gesture) : bytes
      const input = readControl(port, gesture, bytes, time)
      const play = (): void => {
        held.observe(played)
        this.context.hands.play(port, gesture, time)
      }
      const wasOffered = input.kind === 'cc' && input.number === cc?.number && (isReserved || isOffered)
      const isUsed = !wasOffered && controls.consume(input, play)
      const isPads = this.pads.observe(input, isUsed)
      // A key that was mapped while it was down still has to be let go.
      if (!(isUsed || isPads) || held.isReleasedBy(played)) play()
    }
  }

  release(): void {
    this.held.takeReleases()
    this.context.hands.release(this.port)
  }

  /** Many devices never deselect a parameter, and have a knob on CC 6 all the same. */
  private isKnobOnDataEntry(cc: ControlInput): boolean {
    const selection = this.selections.get(cc.midiChannel)
    if (!selection || !isDataEntry(cc.number) || cc.time - selection.time <= SELECTION_SECONDS) return false
    // An NRPN's knob may well select once and send values for ever. The registered ones are settings, sent once.
    return selection.isRegistered || this.controls.isMapped(cc)
  }

  private followSelection({ number, midiChannel, time }: ControlInput, isStale: boolean): void {
    const selection = this.selections.get(midiChannel)
    if (isSelector(number)) this.selections.set(midiChannel, { time, isRegistered: number >= CC.rpnLow })
    else if (selection && isDataEntry(number) && !isStale) selection.time = time
  }

  private playUnmapped(bytes: MidiBytes, time: number): void {
    for (const gesture of this.decoder.decode(bytes)) this.context.hands.play(this.port, gesture, time)
  }
}

function bytesOf(gesture: MidiGesture): MidiBytes {
  return gesture.type === 'control'
    ? new ControlEncoder().encode(gesture.target, gesture.value)[0]!
    : encodeKey(gesture)
}
