import type { Range } from '../../util/range'
import type { SlotData } from './slot'

// Commands and sets both contain mappings, whose schema lists the table's actions. So the table cannot import the
// types of either: it describes the little that it reads, and contract/actions.ts checks the commands that it returns.

/** What an action works on. The engine, the main process and the window can each make one from their copy of the set. */
export interface Subject {
  readonly set: {
    readonly metronome: boolean
    readonly keepTurning: boolean
    readonly slots: readonly SlotData[]
    readonly scenes: readonly unknown[]
    readonly performances: readonly { readonly id: number }[]
  }
  /** For a command. Undefined leaves it to the engine to know the selected slot, since a copy of the set can lag. */
  readonly slot: number | undefined
  /** The named slot's number, or else the selected one's. */
  readonly number: number
  readonly selected: boolean
  readonly settings: SlotData
  /** The `laneKey`, for an action on a lane. */
  readonly lane: string
  /** The scene that is launching, or else the one that plays. */
  readonly scene: number | null
}

/** Lights and knobs work only in the engine, which also knows what is playing. */
export interface LiveSubject extends Subject {
  readonly clock: { readonly running: boolean; readonly tempo: number }
  readonly turning: {
    readonly layering: boolean
    readonly offered: readonly string[]
    readonly held: boolean
    readonly inHand?: { readonly slot: number; readonly lane: string }
  }
  readonly song: { readonly following: boolean; readonly looped: number | null }
  readonly performance: { readonly recordingSince: number | null }
  readonly macros: { readonly learning: string | null }
  readonly recorder: {
    readonly recording: boolean
    readonly playing: boolean
    readonly overdubbing: boolean
    readonly status: { readonly phase: string }
  }
}

/** One row of the table. A controller can be mapped to it if it has a `command`, a `value` or `footswitch`. */
export interface Action<Command, Request> {
  readonly label: string
  /** Its keys in the window, as `chordOf` writes them, separated by spaces. They do nothing while text is typed. */
  readonly key?: string
  /** The key repeats while it is held. */
  readonly repeats?: true
  /** Its item in the application menu, in a section that main/app/menu.ts places. The accelerator works while typing. */
  readonly menu?: readonly [section: string, id: string, label: string, accelerator?: string]
  /** Its group in the slot menu. */
  readonly slotMenu?: 'arrange' | 'file' | 'export'
  /** Whether the slot menu offers it now. */
  readonly enabled?: (subject: Subject) => boolean

  /** What a press sends to the engine. */
  readonly command?: (subject: Subject) => Command | Command[]
  /** What letting go of its key or a controller's button sends, to the slot that got the press. */
  readonly release?: (subject: Subject) => Command
  /** Replaces the press and the release for a switch that cannot be held. */
  readonly tap?: (subject: Subject) => Command
  /** Whether a controller's button is lit. Without this, it is lit while it is held. */
  readonly light?: (subject: LiveSubject) => boolean
  /** Taps and holds choose the command: see `Footswitch`. */
  readonly footswitch?: true
  /** It is turned rather than pressed. */
  readonly value?: {
    /** What a knob covers unless its mapping has a range. */
    readonly range: Range
    /** How far a mapping's range may reach, if that is further. */
    readonly limits?: Range
    readonly get: (subject: LiveSubject) => number
    /** `gesture` makes the moves of one turn a single step to undo. */
    readonly set: (subject: Subject, value: number, gesture: string) => Command
  }
  /** What a press asks of the main process: an `AppRequest`. */
  readonly request?: (subject: Subject) => Request
  /** Keys and menus hand it to the window, whose command for it is in renderer/keys/run-action.ts. */
  readonly window?: true
}
