import { CC, isBankSelect, LOW_BYTE_OFFSET, PAIR_SECONDS, RPN } from '../../model/midi/message'
import { VELOCITY_PREFIX } from '../../model/pattern/expression'
import type { ControlInput } from './control-input'

/** The modulation wheel, the foot and expression pedals, and volume and pan, which the instruments answer to. */
const WHEELS_AND_FADERS: readonly number[] = [CC.modulation, CC.foot, CC.volume, CC.pan, CC.expression]
const PEDALS = { first: CC.sustain, last: 69 }
const SENT_WITH_NOTES = [CC.breath, VELOCITY_PREFIX]

/** Tells a device's knobs from the controls that are part of its playing, by what else it has sent. */
export class PlayingStyle {
  private readonly noteChannels = new Set<number>()
  private readonly programChannels = new Set<number>()
  private isMpe = false
  private lastPlayed: ControlInput | undefined

  /** Takes every message that no mapping has used. Returns whether it could be a knob's. */
  observe(input: ControlInput): boolean {
    const { kind, number, midiChannel, value } = input
    if (kind === 'note') this.noteChannels.add(midiChannel)
    else if (kind === 'program') this.programChannels.add(midiChannel)
    else if (kind === 'rpn' && number === RPN.mpeConfiguration && input.part === 'whole')
      this.isMpe = value > 0
    if (kind !== 'cc') return kind === 'nrpn' || kind === 'osc'
    const isPlayed = this.isPlayed(input)
    if (isPlayed) this.lastPlayed = input
    return !isPlayed
  }

  private isPlayed({ number, midiChannel, time }: ControlInput): boolean {
    const { lastPlayed, noteChannels } = this
    if (WHEELS_AND_FADERS.includes(number) || (number >= PEDALS.first && number <= PEDALS.last)) return true
    if (lastPlayed?.number === number - LOW_BYTE_OFFSET && time - lastPlayed.time <= PAIR_SECONDS) return true
    if (isBankSelect(number)) return this.programChannels.has(midiChannel)
    if (SENT_WITH_NOTES.includes(number)) return noteChannels.has(midiChannel)
    // MPE's notes have channel 2 and up, and each sends its slide as CC 74.
    const hasMemberNotes = [...noteChannels].some((channel) => channel > 1 && channel !== 10)
    return (
      number === CC.brightness &&
      (this.isMpe || (midiChannel > 1 && (hasMemberNotes || noteChannels.has(midiChannel))))
    )
  }
}
