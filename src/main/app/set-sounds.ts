import { rm } from 'node:fs/promises'
import type { BankListing, BankPlace, SoundResult } from '../../core/model/contract/sounds'
import type { KnobSet } from '../../core/model/set/set'
import { banksOfSet, filesOfSet } from '../../core/model/set/sounds-in-use'
import type { Sound } from '../../core/model/sound/sound'
import { filesOf, withFiles } from '../../core/model/sound/sound-files'
import type { SampledSettings, SoundRequest } from '../../core/model/sound/sound-finder'
import { folderOfSet, soundLibrary, type SoundPlaces } from '../sounds/places'
import type { SoundsThread } from '../store/threads'

/** Knows where the open set's sounds are. The page names them as the set does, and so never sees a path. */
export class SetSounds {
  /** The set's, then those that it had before Save As, since Undo may bring back a sound that stayed there. */
  private folders: string[] = []

  /** Dropped sounds wait in `unsavedFolder` until the set is saved, as its other changes do in the journal. */
  constructor(
    readonly thread: SoundsThread,
    private readonly unsavedFolder: string,
    private readonly presetsFolder: string,
  ) {}

  get places(): SoundPlaces {
    return { folders: [...this.folders, this.presetsFolder, this.unsavedFolder], library: soundLibrary() }
  }

  /** `file` is the one that the set was read from. A recovered set has its unsaved sounds from the last run. */
  async begin(file: string | null, { isRecovered }: { isRecovered: boolean }): Promise<void> {
    this.folders = file === null ? [] : [await folderOfSet(file)]
    // What cannot be removed only takes up room.
    if (!isRecovered) await rm(this.unsavedFolder, { recursive: true, force: true }).catch(() => {})
  }

  /** For a set that has no file of its own, so that it can be recovered with them. */
  keepAsUnsaved(set: KnobSet): Promise<void> {
    return this.gather(set, this.unsavedFolder)
  }

  /** With files of its own, so that any set can play it. */
  async keepAsPreset(sound: Sound): Promise<Sound> {
    const files = filesOf(sound)
    if (files.length === 0) return sound
    return withFiles(sound, await this.thread.call('copyTo', this.presetsFolder, files, this.places))
  }

  /** The sounds go first, so that a saved set never lacks one. */
  async saveWith(set: KnobSet, path: string, save: () => Promise<void>): Promise<void> {
    const folder = await folderOfSet(path)
    await this.gather(set, folder)
    await save()
    this.folders = [...new Set([folder, ...this.folders])]
  }

  load(request: SoundRequest): Promise<SoundResult> {
    return this.thread.call('load', request, this.places)
  }

  /** Throws if any of them cannot play. */
  async check(instruments: readonly SampledSettings[]): Promise<void> {
    if (instruments.length > 0) await this.thread.call('check', instruments, this.places)
  }

  banks(place: BankPlace, set: KnobSet): Promise<BankListing[]> {
    if (place === 'library') return this.thread.call('listLibrary', this.places.library)
    const sources = place === 'builtIn' ? [{}] : banksOfSet(set)
    return Promise.all(sources.map((source) => this.thread.call('listBank', source, this.places)))
  }

  private async gather(set: KnobSet, folder: string): Promise<void> {
    const files = filesOfSet(set)
    if (files.length > 0) await this.thread.call('gather', files, this.places, folder)
  }
}
