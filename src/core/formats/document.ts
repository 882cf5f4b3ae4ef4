import type { Pattern } from '../model/pattern/pattern'
import type { KnobSet, Signature } from '../model/set/set'
import type { InstrumentId } from '../model/sound/instruments'
import type { Tuning } from '../model/sound/tuning'
import { counted } from '../util/text'
import { UserError } from '../util/user-error'

/** A pattern outside a set. */
export interface LonePattern {
  readonly pattern: Pattern
  readonly name: string
  readonly speed: number
  /** How it plays when it is opened alone. In a set it follows the set. */
  readonly tempo?: number
  readonly signature?: Signature
}

/** The sound that a part of a MIDI file asks for. */
export interface GeneralMidiChoice {
  /** Equal for parts that share an instrument, as those on one MIDI channel do. */
  readonly key: string
  readonly bank: number
  readonly program: number
  /** The part's lanes choose the programs, and these two are only for a channel that has none. */
  readonly isMerged?: boolean
}

/** What one slot plays of a file. The parts of a file are all of one length. */
export interface PatternPart {
  readonly pattern: Pattern
  readonly name: string
  readonly instrument: InstrumentId
  /** It plays this, and not `instrument`, if the set has room. */
  readonly generalMidi?: GeneralMidiChoice | undefined
}

/** How to read a MIDI file. Other files take no notice. */
export interface SongOptions {
  /** Also gives its parts. */
  readonly split?: boolean
  readonly timing?: Pattern['unit']
  /** Its parts play the General MIDI bank: always, or only if the file chooses a program. */
  readonly generalMidi?: boolean | 'ifChosen'
}

/** What a MIDI file has beside its merged pattern. */
export interface Song {
  /** Empty unless it was split. */
  readonly parts: readonly PatternPart[]
  readonly tempoChanges: number
  /** The one among the document's notes that says what became of them. */
  readonly timingNote: string | undefined
  readonly statesTempo: boolean
  /** Merged, it plays the General MIDI bank too. */
  readonly isGeneralMidi: boolean
}

/** Sentences for the user about what was left out or changed on the way. */
export interface Noted {
  readonly notes: string[]
}

export type SetDocument = { readonly kind: 'set'; readonly set: KnobSet } & Noted
export type PatternDocument = { readonly kind: 'pattern'; readonly song?: Song } & LonePattern & Noted

export type OpenedDocument =
  | SetDocument
  | PatternDocument
  | ({ readonly kind: 'script'; readonly source: string; readonly name: string } & Noted)
  | ({ readonly kind: 'tuning'; readonly tuning: Tuning } & Noted)

/** Puts the file's name before any refusal. */
export function aboutFile<Result>(fileName: string, read: () => Result): Result {
  try {
    return read()
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${fileName}: ${error.message}`) : error
  }
}

/** One note for all the things whose count is not 0, or none. */
export function leftOut(counts: readonly (readonly [count: number, thing: string])[]): string[] {
  const things = counts.filter(([count]) => count > 0).map(([count, thing]) => counted(count, thing))
  return things.length > 0 ? [`Left out: ${things.join(', ')}.`] : []
}
