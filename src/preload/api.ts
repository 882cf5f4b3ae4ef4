import type { AudioInputMessage, Measurement } from '../core/model/contract/audio-input'
import type { Command } from '../core/model/contract/commands'
import type { ExportOptions, ExportSource } from '../core/model/contract/export'
import type { OscSettings } from '../core/model/contract/osc-settings'
import type { BankListing, BankPlace, SoundResult } from '../core/model/contract/sounds'
import type { LiveState, Notice, Update } from '../core/model/contract/state'
import type { ControlTarget } from '../core/model/pattern/target'
import type { ActionId, ActionKind } from '../core/model/set/action-table'
import type { KnobSet } from '../core/model/set/set'
import type { InstrumentId } from '../core/model/sound/instruments'
import type { SoundRequest } from '../core/model/sound/sound-finder'
import type { Sound } from '../core/model/sound/sound'

/** Kept between runs, and not part of any set. */
export interface Preferences {
  readonly theme: 'system' | 'dark' | 'light'
  /** An output's `deviceId`; empty for the system's default. */
  readonly audioDevice: string
  /** In frames; 0 lets the system choose. */
  readonly audioBuffer: number
  readonly hintsDismissed: boolean
  readonly osc: OscSettings
}

/** What the main process knows beyond the engine. */
export interface AppState {
  readonly fileName: string | null
  readonly unsaved: boolean
  readonly preferences: Preferences
  /** The player's own, in the order they were saved. */
  readonly presets: readonly Sound[]
  readonly fullScreen: boolean
  /** The share of the export that is done, from 0 to 1, or null when none runs. */
  readonly exportProgress: number | null
  /** Rises when a pattern is saved to the library, or another folder is chosen for it. */
  readonly libraryRevision: number
  readonly song: SongOffer | null
}

export interface SongChoice {
  /** Indices into the offer's parts, or null to merge them all. */
  readonly parts: readonly number[] | null
  readonly timing: 'beats' | 'seconds'
}

/** The last MIDI file that can be opened in more than one way, until something else is done to the set. */
export interface SongOffer {
  readonly id: number
  readonly name: string
  readonly parts: readonly {
    readonly name: string
    readonly instrument: InstrumentId
    /** The name of the General MIDI program that it plays instead. */
    readonly program?: string
    readonly notes: number
  }[]
  readonly tempoChanges: number
  /** As it was last read. */
  readonly timing: SongChoice['timing']
  /** The slots that its parts may take, in order. */
  readonly slots: readonly number[]
  /** How it was opened. Null if its parts did not fit, so that the user has to choose. */
  readonly opened: SongChoice | null
}

export interface LibraryEntry {
  /** Stands for the file: the window never handles paths. */
  readonly id: string
  readonly name: string
  /** Such as "4 beats · Notes, Cutoff". */
  readonly summary: string
  /** For each lane, points as [x, y] from 0 to 1. */
  readonly thumbnail: readonly {
    readonly kind: 'notes' | 'control'
    readonly points: readonly (readonly [number, number])[]
  }[]
  /** It turns one control and plays no notes, so it can be put on any knob or lane. */
  readonly isGesture: boolean
  /** Why it cannot be loaded, or null. */
  readonly problem: string | null
}

export interface Library {
  readonly folderName: string
  /** The user's own. */
  readonly entries: readonly LibraryEntry[]
  readonly builtIn: readonly LibraryEntry[]
  /** Why the user's folder cannot be read, or null. */
  readonly problem: string | null
}

/** Where audio files were dropped. */
export interface DropPlace {
  readonly slot: number
  /** Left out, it is the slot's, and others who share that keep their sound. */
  readonly instrument?: InstrumentId | undefined
  /** The row of a kit. */
  readonly key?: number | undefined
}

/** Menu items that the window carries out. */
export type MenuAction = ActionId<ActionKind, { window: true; menu: unknown }>

export type AppMessage =
  /** Replaces everything: sent on connecting, when a set is opened, and when the engine restarts. */
  | {
      readonly type: 'snapshot'
      readonly time: number
      readonly set: KnobSet
      readonly live: LiveState
      readonly values: Readonly<Record<string, number>>
      readonly app: AppState
    }
  | { readonly type: 'update'; readonly update: Update }
  | { readonly type: 'app'; readonly app: AppState }
  | { readonly type: 'notice'; readonly notice: Notice }
  | { readonly type: 'menu'; readonly action: MenuAction }

/** Things for the main process to do. Any path comes from a native dialog, and any failure returns as a notice. */
export type AppRequest =
  | {
      readonly type:
        | 'newSet'
        | 'openSet'
        | 'openDemo'
        | 'openStarter'
        | 'saveSet'
        | 'saveSetAs'
        | 'openTuning'
        | 'openProfile'
        | 'cancelExport'
        | 'chooseLibraryFolder'
        | 'closeSongOffer'
    }
  | { readonly type: 'saveProfile'; readonly input: string }
  | { readonly type: 'removeProfile'; readonly name: string }
  /** Keeps the sound of the instrument with that id, in place of a preset of the same type and name. */
  | { readonly type: 'savePreset'; readonly instrument: InstrumentId; readonly name: string }
  /** One of `AppState.presets`. */
  | { readonly type: 'removePreset'; readonly preset: Sound }
  | { readonly type: 'openPattern' | 'savePattern' | 'exportNorns' | 'saveToLibrary'; readonly slot: number }
  | { readonly type: 'loadFromLibrary'; readonly id: string; readonly slot: number; readonly clip?: number }
  /** Puts a gesture of the library on that slot's lane; without a slot, on a knob, as a loop of its own. */
  | {
      readonly type: 'putGesture'
      readonly id: string
      readonly target: ControlTarget
      readonly slot?: number
    }
  /** Answers `AppState.song`. */
  | { readonly type: 'openSong'; readonly choice: SongChoice }
  | { readonly type: 'exportMidi'; readonly source: ExportSource }
  /** A bounce plays in real time, and needs `sendInput` while it does. */
  | { readonly type: 'exportAudio' | 'bounce'; readonly options: ExportOptions }
  /** The user has chosen an audio input, or none. Until then the page is refused one. */
  | { readonly type: 'allowInput'; readonly on: boolean }
  /** Asks the user for a missing or damaged sound. `file` is as the set names it. */
  | { readonly type: 'locateSound'; readonly file: string }
  | { readonly type: 'openDeviceList'; readonly port: string }
  | { readonly type: 'preferences'; readonly preferences: Partial<Preferences> }
  | { readonly type: 'fullScreen'; readonly on: boolean }

/** The `data` of the window message that carries the audio port. */
export const AUDIO_PORT_MESSAGE = 'knobloop:audio-port'

/** `window.knobloop`. */
export interface KnobloopApi {
  /**
   * The listener's first message is a snapshot. Returns the function that disconnects it. With `knowsClips`, a patch may
   * name the cell that a slot's pattern comes from, instead of holding it.
   */
  connect(listener: (message: AppMessage) => void, options?: { readonly knowsClips: boolean }): () => void
  /** Rejects a malformed command. One that the engine refuses comes back as a notice. */
  command(command: Command): Promise<void>
  /** Resolves when it is done, cancelled or has failed. */
  request(request: AppRequest): Promise<void>
  library(): Promise<Library>
  /** Opens a file that was dropped on the window; a pattern or a sound goes to `slot`, and a pattern into that `clip`. */
  openDropped(file: File, slot: number, clip?: number): Promise<void>
  /** One audio file plays across the keys, or replaces a kit's hit. Several make a kit. */
  openDroppedSamples(files: readonly File[], place: DropPlace): Promise<void>
  /** Decodes a sound of the open set, for the worklet. */
  loadSound(request: SoundRequest): Promise<SoundResult>
  /** With their presets. The first listing of the library reads all of its banks, which can take seconds. */
  banks(place: BankPlace): Promise<BankListing[]>
  /** A port of `AudioPacket`s then arrives as a window message. Its first packet resets the sound. */
  requestAudioPort(): void
  /** The audio input's sound, during a bounce or a measurement. */
  sendInput(message: AudioInputMessage): void
  /** Sends notes to an output and times their sound. Rejects with the cause if they do not come back. */
  measure(port: string): Promise<Measurement>
}
