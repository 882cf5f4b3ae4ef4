import type { BrowserWindow } from 'electron'
import type { FileThread, StoreThread } from '../store/threads'
import type { Dialogs } from './dialogs'
import type { EngineSession } from './engine-session'
import type { Importer } from './importer'
import type { OpenSet } from './open-set'
import type { Page } from './page'
import type { SetSounds } from './set-sounds'
import type { SettingsFile } from './settings'

/** The parts of the running app that its actions work with. */
export interface AppServices {
  readonly window: BrowserWindow
  readonly page: Page
  readonly dialogs: Dialogs
  readonly settings: SettingsFile
  readonly engine: EngineSession
  readonly openSet: OpenSet
  readonly importer: Importer
  readonly store: StoreThread
  readonly files: FileThread
  readonly sounds: SetSounds
  /** Runs a task after those before it, so that no set is replaced while a dialog asks about it. A failure becomes a notice. */
  inTurn(task: () => Promise<unknown>): Promise<void>
}

export function showNotes({ page }: AppServices, notes: readonly string[]): void {
  for (const text of notes) page.notify({ level: 'warning', text })
}
