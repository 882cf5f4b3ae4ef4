import { app } from 'electron'
import { basename, join } from 'node:path'
import { safeFileName } from '../../core/util/file-name'
import { Signal } from '../../core/util/signal'
import { UserError } from '../../core/util/user-error'
import type { Library } from '../../preload/api'
import type { AppServices } from './services'
import { loadPatternFile, patternInSlot } from './patterns'

/** A folder of patterns. The page knows its files only by the ids that it was given. */
export class PatternLibrary {
  readonly changed = new Signal()
  revision = 0

  private paths = new Map<string, string>()

  constructor(private readonly services: AppServices) {}

  async list(): Promise<Library> {
    const { folder } = this
    const files = await this.services.files.call('listLibrary', folder)
    if (folder === this.folder) this.paths = new Map(files.map(({ path, entry }) => [entry.id, path]))
    return { folderName: basename(folder) || folder, entries: files.map(({ entry }) => entry) }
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

  async load(id: string, slot: number): Promise<void> {
    const path = this.paths.get(id)
    if (!path) throw new UserError('That pattern is not in the library.')
    await loadPatternFile(this.services, path, slot)
  }

  private announceChange(): void {
    this.revision++
    this.changed.emit()
  }

  private get folder(): string {
    return this.services.settings.current.libraryFolder ?? join(app.getPath('documents'), 'Knobloop patterns')
  }
}
