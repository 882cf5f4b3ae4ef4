import { BUILT_IN_IDS, type BuiltInId } from '../../model/sound/instruments'
import { KIT_BANK } from '../../model/sound/sampled'
import type { GeneralMidiChoice } from '../document'
import { DRUM_CHANNEL } from '../../model/transpose'
import type { PartMessages } from './split'

/** `sustained` is a sound that holds its level, as strings and winds do. */
type SoundKind = BuiltInId | 'sustained'

/** General MIDI's programs, eight to a family. */
const FAMILIES: readonly (readonly [name: string, sound: SoundKind])[] = [
  ['Piano', 'keys'],
  ['Mallets', 'keys'],
  ['Organ', 'sustained'],
  ['Guitar', 'keys'],
  ['Bass', 'bass'],
  ['Strings', 'sustained'],
  ['Ensemble', 'sustained'],
  ['Brass', 'sustained'],
  ['Reed', 'sustained'],
  ['Pipe', 'sustained'],
  ['Lead', 'keys'],
  ['Pad', 'pad'],
  ['Synth effect', 'sustained'],
  ['Folk', 'keys'],
  ['Tuned percussion', 'keys'],
  ['Sound effect', 'keys'],
]
/** Contrabass, then pizzicato strings, harp and timpani, which are plucked or struck. Programs count from 0. */
const UNLIKE_THEIR_FAMILY: Readonly<Record<number, SoundKind>> = {
  43: 'bass',
  45: 'keys',
  46: 'keys',
  47: 'keys',
}
/** The banks of drum kits in General MIDI 2 and XG. */
const DRUM_BANKS = [120, 127]
/** In General MIDI 2 this bank makes any channel melodic. */
const MELODY_BANK = 121

/** The first that matches decides, so "Steel drums" are tuned and a "Bass drum" is no bass. */
const SOUND_OF_NAME: readonly (readonly [RegExp, SoundKind])[] = [
  [/\b(steel ?(drum|pan)|(chromatic|tuned|pitched) perc|percussive organ)/, 'keys'],
  [/\b(drum(s|kit|set)?|kit|perc(ussion)?|kick|snare|(hi ?)?hats?|cymbals?|toms|claps?)\b/, 'drums'],
  [/\b((bass|kick|snare)drum|(conga|bongo|shaker|tambourine|cowbell|rimshot)s?)\b/, 'drums'],
  // These are drums only as a whole name: a lone track may bear the title of its song.
  [/^ *(tom|ride|crash|bd|sd|hh) *$/, 'drums'],
  [/\b(schlagzeug|batterie|bater[ií]a|batteria)\b/, 'drums'],
  [/\bbass (clarinet|trombone|flute|sax)/, 'sustained'],
  [/\b((contra|double|sub|synth)?bass(line)?|basse|bajo)\b/, 'bass'],
  [/\bpads?\b/, 'pad'],
  [/\b(piano|keys|rhodes|guitar|harp|pizz\w*)\b/, 'keys'],
  [/\b(strings?|violins?|violas?|cellos?|choir|organ)\b/, 'sustained'],
]

/** The pad takes about this long to swell, so shorter notes would hardly be heard on it. */
const SHORTEST_PAD_SECONDS = 0.35

interface Clues {
  readonly trackName: string
  readonly instrumentName: string
  /** Undefined where each note has a channel of its own. */
  readonly midiChannel: number | undefined
  readonly bank: number | undefined
  readonly program: number | undefined
  /** The length of the median note. */
  readonly noteSeconds: number
}

/** Which of the four instruments comes nearest to what a part was written for. */
export function fittingInstrument(clues: Clues): BuiltInId {
  const { trackName, instrumentName, program, noteSeconds } = clues
  // Knobloop's own files say it outright.
  const stated = BUILT_IN_IDS.find((name) => name === instrumentName)
  if (stated) return stated
  if (isOnDrums(clues)) return 'drums'
  const sound = soundOfName(trackName) ?? soundOfName(instrumentName) ?? soundOfProgram(program)
  if (sound !== 'sustained') return sound
  return noteSeconds >= SHORTEST_PAD_SECONDS ? 'pad' : 'keys'
}

/** `seemsDrums` counts only for a part that chooses no program. */
export function generalMidiChoice(part: PartMessages, seemsDrums: boolean): GeneralMidiChoice {
  const { track, midiChannel, program = 0 } = part
  const isKit = isOnDrums(part) || (seemsDrums && part.program === undefined)
  const bank = isKit ? KIT_BANK : part.bank === MELODY_BANK ? 0 : (part.bank ?? 0)
  return { key: `${midiChannel ?? `track ${track}`} ${bank} ${program}`, bank, program }
}

function isOnDrums({ midiChannel, bank }: Pick<Clues, 'midiChannel' | 'bank'>): boolean {
  return (midiChannel === DRUM_CHANNEL && bank !== MELODY_BANK) || DRUM_BANKS.includes(bank ?? 0)
}

export function familyName(program: number | undefined): string | undefined {
  return program === undefined ? undefined : FAMILIES[program >> 3]![0]
}

function soundOfName(name: string): SoundKind | undefined {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[\d_-]/g, ' ')
    .toLowerCase()
  return SOUND_OF_NAME.find(([pattern]) => pattern.test(words))?.[1]
}

function soundOfProgram(program = 0): SoundKind {
  return UNLIKE_THEIR_FAMILY[program] ?? FAMILIES[program >> 3]![1]
}
