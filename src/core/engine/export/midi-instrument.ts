import { controllerOfPan, volumeOfLevel } from '../../formats/general-midi/levels'
import {
  controlChange,
  parameterChange,
  playsGeneralMidi,
  programChange,
  programFor,
  transposition,
} from '../../formats/general-midi/messages'
import type { Opening } from '../../formats/smf/part'
import { MidiDecoder } from '../../model/midi/decode'
import { ControlEncoder } from '../../model/midi/encode'
import {
  CC,
  channelOf,
  isNoteOn,
  isReservedCc,
  RPN,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../model/midi/message'
import { isProgramPart } from '../../model/pattern/groups'
import { targetKey, type MidiControl } from '../../model/pattern/target'
import type { Controller } from '../../model/set/set'
import { isKit, type InstrumentSettings } from '../../model/sound/instruments'
import { MidiChannels, UNCHOSEN } from '../../sound/playing/midi-channels'
import { clamp } from '../../util/numbers'

/** The settings that General MIDI has a message for. */
export const STATED_WORDS = ['level', 'pan', 'reverb', 'delay', 'tune'] as const
export type StatedWord = (typeof STATED_WORDS)[number]

const SENDS = { reverb: 91, delay: 94 }
const CENTRE = 64
const FOLLOWED: readonly number[] = [CC.data, CC.volume, CC.pan, CC.dataFine]

/**
 * One instrument as a MIDI file has it. There is no mixer there, so its strip goes into the volume, pan and sends of
 * each MIDI channel that it plays on, on top of what is played on those controllers.
 */
export class MidiInstrument {
  /** By MIDI channel, in the order of their first use: how each was set then. */
  readonly openings = new Map<number, Opening>()
  private readonly channels = new MidiChannels()
  private readonly statedBendRanges = new Map<number, number>()
  private readonly decoder = new MidiDecoder()
  /** By `targetKey`. */
  private readonly playedAtStart = new Set<string>()

  constructor(
    public settings: InstrumentSettings,
    private readonly valueOf: (word: StatedWord) => number,
    private readonly stored: readonly Controller[],
  ) {
    for (const [status, first, second = 0] of encoded(stored)) this.channels.control(status!, first!, second)
  }

  use(midiChannel: number): Opening {
    let opening = this.openings.get(midiChannel)
    if (!opening) this.openings.set(midiChannel, (opening = this.settingsOn(midiChannel)))
    return opening
  }

  /** What is written for a message that it is played. */
  play(bytes: MidiBytes): MidiBytes[] {
    const [midiChannel, channel] = [channelOf(bytes), this.channels.of(bytes[0]!)]
    this.use(midiChannel)
    if (isNoteOn(bytes) && channel.manager && this.statedBendRanges.get(midiChannel) !== channel.bendRange) {
      // An MPE zone gives its members a range, which a synthesiser without MPE has to be told on each.
      const range = channel.bendRange
      this.statedBendRanges.set(midiChannel, range)
      const cents = Math.round(100 * (range % 1))
      return [...parameterChange(midiChannel, RPN.bendRange, Math.floor(range), cents), bytes]
    }
    const number = bytes[1]!
    if (statusOf(bytes) !== STATUS.cc || !(FOLLOWED.includes(number) || isReservedCc(number))) return [bytes]
    this.channels.control(bytes[0]!, number, bytes[2]!)
    if (number === CC.data && channel.selected === RPN.bendRange)
      this.statedBendRanges.set(midiChannel, channel.bendRange)
    if (number === CC.volume) return this.state('level', midiChannel)
    return number === CC.pan ? this.state('pan', midiChannel) : [bytes]
  }

  state(word: StatedWord, midiChannel: number): MidiBytes[] {
    const value = this.valueOf(word)
    const { controllers } = this.channels.of(midiChannel - 1)
    const control = (number: number, to: number): MidiBytes[] => [
      controlChange(midiChannel, number, clamp(Math.round(to), 0, 127)),
    ]
    if (word === 'tune') return transposition(midiChannel, value)
    if (word === 'level') return control(CC.volume, volumeOfLevel(value, controllers[CC.volume]))
    if (word === 'pan') return control(CC.pan, controllers[CC.pan]! - CENTRE + controllerOfPan(value))
    return control(SENDS[word], (127 * value) / 100)
  }

  /** It is written at the very start, so no track's opening may undo it. */
  noteAtStart(bytes: MidiBytes): void {
    for (const key of keysOf(this.decoder, bytes)) this.playedAtStart.add(key)
  }

  /** For a track with notes on these channels, once everything has been played. */
  opening(midiChannels: readonly number[], isTuned: boolean): Opening {
    const openings = midiChannels.map((midiChannel) => this.use(midiChannel))
    const isKept = (bytes: MidiBytes): boolean =>
      keysOf(new MidiDecoder(), bytes).every((key) => !this.playedAtStart.has(key))
    const reachesNotes = ({ midiChannel }: MidiControl): boolean =>
      midiChannels.some((own) => this.channels.of(midiChannel - 1).governs(this.channels.of(own - 1)))
    const stored = this.stored.filter(
      ({ target }) =>
        reachesNotes(target) && !isSetting(target) && !this.playedAtStart.has(targetKey(target)),
    )
    const tuned = isTuned && !isKit(this.settings) ? midiChannels : []
    return {
      standIns: [
        ...openings.flatMap(({ standIns }) => standIns).filter(isKept),
        ...tuned.flatMap((midiChannel) => parameterChange(midiChannel, RPN.tuningProgram, 0)),
      ],
      controls: [...openings.flatMap(({ controls }) => controls).filter(isKept), ...encoded(stored)],
    }
  }

  private settingsOn(midiChannel: number): Opening {
    const { bank, program, controllers } = this.channels.of(midiChannel - 1)
    const own = programFor(this.settings)
    const chosen = {
      bank: bank === UNCHOSEN ? own.bank : bank,
      program: program === UNCHOSEN ? own.program : program,
    }
    const unlessZero = (word: StatedWord): MidiBytes[] =>
      this.valueOf(word) === 0 ? [] : this.state(word, midiChannel)
    const sound = [
      ...programChange(midiChannel, chosen).slice(chosen.bank === 0 ? 1 : 0),
      ...this.state('level', midiChannel),
      ...(controllers[CC.pan] === CENTRE ? unlessZero('pan') : this.state('pan', midiChannel)),
    ]
    const rest = [...this.state('reverb', midiChannel), ...unlessZero('delay'), ...unlessZero('tune')]
    return playsGeneralMidi(this.settings)
      ? { standIns: rest, controls: sound }
      : { standIns: [...sound, ...rest], controls: [] }
  }
}

/** One that the opening states together with the instrument's own setting. */
function isSetting(target: MidiControl): boolean {
  return (
    isProgramPart(target) ||
    (target.kind === 'cc' && (target.number === CC.volume || target.number === CC.pan))
  )
}

/** Those of the controls that the message sets. */
function keysOf(decoder: MidiDecoder, bytes: MidiBytes): string[] {
  return decoder
    .decode(bytes)
    .flatMap((gesture) => (gesture.type === 'control' ? targetKey(gesture.target) : []))
}

function encoded(controllers: readonly Controller[]): MidiBytes[] {
  const encoder = new ControlEncoder()
  return controllers.flatMap(({ target, value }) => encoder.encode(target, value))
}
