import { app, dialog, type BrowserWindow, type FileFilter } from 'electron'
import { stat } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import { AUDIO_EXTENSIONS, BANK_EXTENSIONS } from '../../core/formats/audio/signatures'
import type { SettingsFile } from './settings'

export const FILE_TYPES = {
  set: { name: 'Knobloop set', extensions: ['knobloop'] },
  pattern: { name: 'Knobloop pattern', extensions: ['knobpattern'] },
  midi: { name: 'MIDI file', extensions: ['mid', 'midi', 'rmi', 'smf', 'kar'] },
  norns: { name: 'norns pattern', extensions: ['data', 'pat', 'lua'] },
  script: { name: 'Script', extensions: ['js'] },
  tuning: { name: 'Scala tuning', extensions: ['scl'] },
  profile: { name: 'Knobloop profile', extensions: ['knobprofile'] },
  audio: { name: 'Audio', extensions: AUDIO_EXTENSIONS },
  bank: { name: 'SoundFont', extensions: BANK_EXTENSIONS },
  wav: { name: 'WAV audio', extensions: ['wav'] },
} satisfies Record<string, FileFilter>

interface Question<Answer extends string> {
  readonly message: string
  readonly detail: string
  /** Enter gives the first. */
  readonly buttons: readonly Answer[]
  /** What Escape gives: the answer that loses nothing. */
  readonly safe: NoInfer<Answer>
}

/** Native dialogs. All are asynchronous, because this thread feeds the window and the journal. Null means cancelled. */
export class Dialogs {
  constructor(
    private readonly window: BrowserWindow,
    private readonly settings: SettingsFile,
  ) {}

  async fileToOpen(title: string, types: readonly FileFilter[]): Promise<string | null> {
    // GTK matches extensions by case.
    const extensions = types.flatMap((type) => type.extensions).flatMap((text) => [text, text.toUpperCase()])
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title,
      defaultPath: this.folder(),
      filters: [
        { name: types.map((type) => type.name).join(', '), extensions },
        { name: 'All files', extensions: ['*'] },
      ],
      properties: ['openFile'],
    })
    return this.rememberFolderOf(filePaths[0])
  }

  /** `name` has no extension, and is safe as a file's name. */
  async fileToSave(title: string, type: FileFilter, name: string): Promise<string | null> {
    const extension = `.${type.extensions[0]}`
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      title,
      defaultPath: join(this.folder(), (name || 'Untitled') + extension),
      filters: [type],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    if (canceled || !filePath) return null
    if (type.extensions.includes(extname(filePath).slice(1).toLowerCase()))
      return this.rememberFolderOf(filePath)
    // On Linux the dialog adds no extension, so it has not asked about the file that has one.
    const path = filePath + extension
    return (await this.mayWrite(path)) ? this.rememberFolderOf(path) : null
  }

  async folderToUse(title: string, current: string): Promise<string | null> {
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title,
      defaultPath: current,
      properties: ['openDirectory', 'createDirectory'],
    })
    return filePaths[0] ?? null
  }

  async ask<const Answer extends string>(question: Question<Answer>): Promise<Answer> {
    const { message, detail, buttons, safe } = question
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'question',
      title: 'Knobloop',
      message,
      detail,
      buttons: [...buttons],
      defaultId: 0,
      cancelId: buttons.indexOf(safe),
      noLink: true,
    })
    return buttons[response] ?? safe
  }

  alert(message: string, detail: string): void {
    void dialog.showMessageBox(this.window, { type: 'error', title: 'Knobloop', message, detail })
  }

  private async mayWrite(path: string): Promise<boolean> {
    if (!(await stat(path).catch(() => null))) return true
    const answer = await this.ask({
      message: `Replace “${basename(path)}”?`,
      detail: 'The folder already has a file of that name.',
      buttons: ['Replace', 'Cancel'],
      safe: 'Cancel',
    })
    return answer === 'Replace'
  }

  private folder(): string {
    return this.settings.current.lastFolder ?? app.getPath('documents')
  }

  private rememberFolderOf(path: string | undefined): string | null {
    if (!path) return null
    this.settings.update({ lastFolder: dirname(path) })
    return path
  }
}
