import type { SetPatch } from '../../core/model/set/patch'
import type { KnobSet } from '../../core/model/set/set'
import { Signal } from '../../core/util/signal'
import type { StoreThread } from '../store/threads'
import type { EngineSession } from './engine-session'
import { isWork } from './unsaved-work'

/** With nothing to journal yet, the store's thread waits for the window to be up. */
const STORE_START_DELAY_MS = 1500

interface SaveState {
  /** The file that Save writes to, or null if it has to ask. */
  readonly path: string | null
  readonly unsaved: boolean
}

/** A call that is lost with the store's thread is made good when the next thread starts. */
const ignoreFailure = (): void => {}

/** Ties the engine's set to its file, and has it journalled while the two differ. */
export class OpenSet {
  readonly changed = new Signal()
  saveState: SaveState = { path: null, unsaved: false }

  private next = this.saveState
  /** Counts changes, to tell whether any came during a save. */
  private revision = 0

  constructor(
    private readonly engine: EngineSession,
    private readonly store: StoreThread,
  ) {
    engine.opened.listen(() => {
      if (store.running) store.call('follow', engine.set).catch(ignoreFailure)
      else setTimeout(() => this.ensureStore(), STORE_START_DELAY_MS).unref()
      this.setStanding(this.next)
    })
    engine.patched.listen((patch, before) => this.follow(patch, before))
  }

  /** Gives up the open set, with any unsaved work. */
  async replace(set: KnobSet, saveState: SaveState): Promise<void> {
    this.next = saveState
    await this.engine.open(set)
  }

  /** The user has let the unsaved work go, so it is no longer asked about or journalled. */
  giveUp(): void {
    this.setStanding({ ...this.saveState, unsaved: false })
  }

  async hasUnsavedWork(): Promise<boolean> {
    await this.engine.flush()
    return this.saveState.unsaved
  }

  async save(path: string): Promise<void> {
    await this.engine.flush()
    const { revision } = this
    this.ensureStore()
    await this.store.call('save', path)
    this.setStanding({ path, unsaved: this.revision !== revision })
  }

  private follow(patch: SetPatch, before: KnobSet): void {
    if (this.store.running) this.store.call('apply', patch).catch(ignoreFailure)
    const { path, unsaved } = this.saveState
    const scriptRuns = this.engine.snapshot?.live.script.running ?? false
    if (!isWork(patch, before, { hasFile: path !== null, scriptRuns })) return
    this.revision++
    if (!unsaved) this.setStanding({ path, unsaved: true })
    this.ensureStore()
  }

  private setStanding(saveState: SaveState): void {
    this.saveState = saveState
    if (this.store.running) this.tellStanding()
    this.changed.emit()
  }

  /** A new thread, whether the first or one after a failure, is given the whole set. */
  private ensureStore(): void {
    if (this.store.running) return
    this.store.call('follow', this.engine.set).catch(ignoreFailure)
    this.tellStanding()
  }

  private tellStanding(): void {
    const { path, unsaved } = this.saveState
    const told = unsaved ? this.store.call('keep', path) : this.store.call('discard')
    told.catch(ignoreFailure)
  }
}
