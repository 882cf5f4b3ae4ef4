import { app } from 'electron'
import { basename, join } from 'node:path'
import type { ControlTarget } from '../../core/model/pattern/target'
import { safeFileName } from '../../core/util/text'
import { Signal } from '../../core/util/signal'
import { messageOf, UserError } from '../../core/util/user-error'
import type { Library, LibraryEntry } from '../../preload/api'
import type { LibraryFile } from '../store/library-index'
import type { AppServices } from './services'
import { loadPatternFile, patternInSlot, readPatternFile } from './patterns'
import { RESOURCES } from '../resources'

/** The user's folder of patterns, and the built-in ones, which are only ever read. The page knows the files only by the ids that it was given. */
export class PatternLibrary {
  readonly changed = new Signal()
  revision = 0

  private paths = new Map<string, string>()

  constructor(private readonly services: AppServices) {}

  async list(): Promise<Library> {
    const { folder } = this
    const { files } = this.services
    const builtIn = await files.call('listBuiltIn', RESOURCES.patterns)
    let problem: string | null = null
    const own = await files.call('listLibrary', folder).catch((error: unknown) => {
      problem = messageOf(error)
      return []
    })
    if (folder === this.folder)
      this.paths = new Map([...builtIn, ...own].map(({ path, entry }) => [entry.id, path]))
    const entriesOf = (some: LibraryFile[]): LibraryEntry[] => some.map(({ entry }) => entry)
    return {
      folderName: basename(folder) || folder,
      entries: entriesOf(own),
      builtIn: entriesOf(builtIn),
      problem,
    }
  }

  async chooseFolder(): Promise<void> {
    const libraryFolder = await this.services.dialogs.folderToUse('Choose the library’s folder', this.folder)
    if (!libraryFolder) return
    this.services.settings.update({ libraryFolder })
    this.announceChange()
  }

  async add(slot: number): Promise<void> {
    const pattern = await patternInSlot(this.services, slot)
    const wanted = safeFileName(pattern.name) || 'Pattern'
    const name = await this.services.files.call('addToLibrary', this.folder, wanted, pattern)
    this.services.page.notify({ level: 'info', text: `Saved “${name}” to the library.` })
    this.announceChange()
  }

  async load(id: string, slot: number, clip?: number): Promise<void> {
    if (clip) this.services.engine.command({ type: 'clip.select', slot, clip })
    await loadPatternFile(this.services, this.pathOf(id), slot)
  }

  async putGesture(id: string, target: ControlTarget, slot?: number): Promise<void> {
    await this.services.importer.putGesture(
      await readPatternFile(this.services, this.pathOf(id)),
      target,
      slot,
    )
  }

  private pathOf(id: string): string {
    const path = this.paths.get(id)
    if (!path) throw new UserError('That pattern is not in the library.')
    return path
  }

  private announceChange(): void {
    this.revision++
    this.changed.emit()
  }

  private get folder(): string {
    return this.services.settings.current.libraryFolder ?? join(app.getPath('documents'), 'Knobloop patterns')
  }
}
