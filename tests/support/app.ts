import { _electron, type ElectronApplication, type Page } from '@playwright/test'
import { mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { ELECTRON_FLAGS } from '../../scripts/setup/electron-runtime.js'

export const ROOT = resolve(import.meta.dirname, '../..')

export interface RunningApp {
  app: ElectronApplication
  page: Page
  userDataDir: string
  /** Quits as a user would, discarding unsaved work. Safe to call when the app has already gone. */
  close(): Promise<void>
}

/** The program and arguments that start the built app. */
export function appCommand(userDataDir: string, args: string[] = []) {
  const executablePath = process.env.ELECTRON_EXEC_PATH
  if (!executablePath) throw new Error('Run this with `npm run e2e`, which provides Electron and a display.')
  return { executablePath, args: [...ELECTRON_FLAGS, `--user-data-dir=${userDataDir}`, ROOT, ...args] }
}

/** A killed app's other processes go on writing for a moment. Unlike `rmSync`, `rm` lists the folder again on each try. */
export const removeProfile = (folder: string) => rm(folder, { recursive: true, force: true, maxRetries: 15 })

/** Without a `userDataDir` this is a first launch, in a folder that `close` removes. */
export async function launchApp(
  options: {
    args?: string[]
    userDataDir?: string
    env?: Record<string, string>
    executablePath?: string
  } = {},
): Promise<RunningApp> {
  const userDataDir = options.userDataDir ?? mkdtempSync(join(tmpdir(), 'knobloop-app-'))
  const app = await _electron.launch({
    ...appCommand(userDataDir, options.args),
    ...(options.executablePath && { executablePath: options.executablePath }),
    env: { ...(process.env as Record<string, string>), ...options.env },
    timeout: 60_000,
  })
  const child = app.process()
  const exited = new Promise((done) => child.once('exit', done))
  const page = await app.firstWindow({ timeout: 60_000 })
  await page.waitForLoadState()

  async function close() {
    const patience = setTimeout(() => child.kill('SIGKILL'), 15_000)
    await answerDialogs(app, { button: /don.t save|discard/i })
      .then(() => app.close())
      .catch(() => child.kill('SIGKILL'))
    await exited
    clearTimeout(patience)
    if (!options.userDataDir) await removeProfile(userDataDir)
  }
  return { app, page, userDataDir, close }
}

interface ShownDialog {
  kind: 'open' | 'save' | 'message'
  message?: string
  detail?: string
  defaultPath?: string
  buttons?: string[]
}

/**
 * Native dialogs cannot be driven, so this answers them from now on: with the path to open or to save to, and with
 * the button whose label matches. A dialog that has no answer is cancelled.
 */
export async function answerDialogs(
  app: ElectronApplication,
  answers: { open?: string; save?: string; button?: string | RegExp },
) {
  await app.evaluate(({ dialog }, { open, save, button }) => {
    const shown = ((globalThis as { shownDialogs?: unknown[] }).shownDialogs ??= [])
    dialog.showOpenDialog = async (...args: unknown[]) => {
      shown.push({ kind: 'open', ...(args.at(-1) as object) })
      return { canceled: !open, filePaths: open ? [open] : [] }
    }
    dialog.showSaveDialog = async (...args: unknown[]) => {
      shown.push({ kind: 'save', ...(args.at(-1) as object) })
      return { canceled: !save, filePath: save ?? '' }
    }
    dialog.showMessageBox = async (...args: unknown[]) => {
      const box = args.at(-1) as { buttons?: string[]; cancelId?: number }
      shown.push({ kind: 'message', ...box })
      const index = (box.buttons ?? []).findIndex((label) =>
        typeof button === 'string' ? label === button : button?.test(label),
      )
      return { response: index >= 0 ? index : (box.cancelId ?? 0), checkboxChecked: false }
    }
  }, answers)
}

/** The dialogs that `answerDialogs` has answered so far. */
export function shownDialogs(app: ElectronApplication): Promise<ShownDialog[]> {
  return app.evaluate(() => (globalThis as { shownDialogs?: ShownDialog[] }).shownDialogs ?? [])
}

export async function clickMenu(app: ElectronApplication, id: string) {
  await app.evaluate(({ Menu, BrowserWindow }, id) => {
    const item = Menu.getApplicationMenu()?.getMenuItemById(id)
    if (!item?.enabled) throw new Error(`No enabled menu item has the id "${id}"`)
    const [window] = BrowserWindow.getAllWindows()
    item.click(undefined, window, window?.webContents)
  }, id)
}
