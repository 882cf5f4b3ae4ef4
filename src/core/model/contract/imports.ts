import type { Destination } from '../destination'
import type { Pattern } from '../pattern/pattern'
import type { ControlTarget } from '../pattern/target'
import type { SetFields } from '../set/set'
import type { SlotSettings } from '../set/slot'
import type { Instruments } from '../sound/instruments'
import type { SoundFile } from '../sound/sound-files'

export interface PlacedPattern {
  readonly slot: number
  /** Left out, it is the present one. */
  readonly clip?: number
  readonly pattern: Pattern
  readonly name: string
  readonly speed: number
  /** Left out, the slot keeps its own. */
  readonly destination?: Destination
  /** Likewise. */
  readonly playback?: Pick<SlotSettings, 'direction' | 'transpose'>
}

/** Patterns that begin together: on the next bar, while the transport runs. */
export interface PatternsImport {
  readonly kind: 'patterns'
  /** Of its step to undo. */
  readonly label: string
  readonly patterns: readonly PlacedPattern[]
  readonly fields?: Partial<Pick<SetFields, 'tempo' | 'signature'>>
  /** The set's whole list, with those that the patterns bring. */
  readonly instruments?: Instruments
  /** Their faders and pans. */
  readonly channels?: Readonly<Record<string, number>>
  /** It takes the place of the last import, which had the same label. */
  readonly isRetry?: boolean
}

/** A pattern's one curve, in the place of a slot's lane. */
export interface CurveImport {
  readonly kind: 'curve'
  readonly slot: number
  readonly target: ControlTarget
  readonly pattern: Pattern
}

/** Sound files that have been located, by the names that the set had for them. */
export interface FilesImport {
  readonly kind: 'files'
  readonly files: ReadonlyMap<string, SoundFile>
}

/** What comes into the set from a file or the library, as one step to undo. It is too large to be a command. */
export type Import = PatternsImport | CurveImport | FilesImport
