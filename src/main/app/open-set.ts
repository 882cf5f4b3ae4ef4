import type { SetPatch } from '../../core/model/set/patch'
import type { KnobSet } from '../../core/model/set/set'
import { Signal } from '../../core/util/signal'
import type { StoreThread } from '../store/threads'
import type { EngineSession } from './engine-session'
import type { SetSounds } from './set-sounds'
import { isWork } from './unsaved-work'

/** With nothing to journal yet, the store's thread waits for the window to be up. */
const STORE_START_DELAY_MS = 1500

interface SaveState {
  /** The file that Save writes to, or null if it has to ask. */
  readonly path: string | null
  readonly unsaved: boolean
}

/** If the store's thread dies, its successor is given the whole set, so a failed call needs no retry. */
const ignoreFailure = (): void => {}

/** Owns the open set's path and whether it is unsaved. While it is, the store's thread keeps a journal of it. */
export class OpenSet {
  readonly changed = new Signal()
  saveState: SaveState = { path: null, unsaved: false }

  private next = this.saveState
  /** Counts changes, to tell whether any came during a save. */
  private revision = 0
  /** Until then the store has no set, and may hold the journal of an earlier run. */
  private isStored = false

  constructor(
    private readonly engine: EngineSession,
    private readonly store: StoreThread,
    private readonly sounds: SetSounds,
  ) {
    engine.opened.listen(() => {
      this.saveState = this.next
      if (store.running) this.storeWholeSet()
      else setTimeout(() => this.ensureStore(), STORE_START_DELAY_MS).unref()
      this.changed.emit()
    })
    store.restarted.listen(() => this.isStored && this.storeWholeSet())
    engine.patched.listen((patch, before) => this.follow(patch, before))
  }

  /** Gives up the open set, with any unsaved work. A set that is `unsaved` from the start has been recovered. */
  async replace(set: KnobSet, saveState: SaveState, readFrom = saveState.path): Promise<void> {
    await this.sounds.begin(readFrom, { isRecovered: saveState.unsaved })
    this.next = saveState
    await this.engine.open(set)
  }

  /** The user has let the unsaved work go, so it is no longer asked about or journalled. */
  giveUp(): void {
    this.setSaveState({ ...this.saveState, unsaved: false })
  }

  async hasUnsavedWork(): Promise<boolean> {
    await this.engine.flush()
    return this.saveState.unsaved
  }

  async save(path: string): Promise<void> {
    await this.engine.flush()
    const { revision } = this
    this.ensureStore()
    await this.sounds.saveWith(this.engine.set, path, () => this.store.call('save', path))
    this.setSaveState({ path, unsaved: this.revision !== revision })
  }

  /** There is now something that only saving would keep. */
  noteChange(): void {
    const { path, unsaved } = this.saveState
    this.revision++
    if (!unsaved) this.setSaveState({ path, unsaved: true })
    this.ensureStore()
  }

  private follow(patch: SetPatch, before: KnobSet): void {
    if (this.store.running) this.store.call('apply', patch).catch(ignoreFailure)
    const scriptRuns = this.engine.snapshot?.live.script.running ?? false
    if (isWork(patch, before, { hasFile: this.saveState.path !== null, scriptRuns })) this.noteChange()
  }

  private setSaveState(saveState: SaveState): void {
    this.saveState = saveState
    if (this.store.running) this.tellStore()
    this.changed.emit()
  }

  private ensureStore(): void {
    if (!this.isStored) this.storeWholeSet()
  }

  private storeWholeSet(): void {
    this.isStored = true
    this.store.call('follow', this.engine.set).catch(ignoreFailure)
    this.tellStore()
  }

  private tellStore(): void {
    const { path, unsaved } = this.saveState
    const told = unsaved ? this.store.call('keep', path) : this.store.call('discard')
    told.catch(ignoreFailure)
  }
}
