import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { UserError } from '../../core/util/user-error'

export async function openWindow(files: readonly string[]): Promise<void> {
  if (process.versions.electron) return startInstalledApp(files)
  const inPackage = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url))
  const launcher = inPackage('scripts/start.js')
  if (!existsSync(launcher))
    throw new UserError(
      'This copy has only the command line; see "knobloop --help". For the window, run "npm start" in a checkout, or install the desktop app that "npm run package" builds there.',
    )
  // In a checkout, the launcher finds or fetches Electron.
  const child = spawn(process.execPath, [launcher, ...files], {
    stdio: 'inherit',
    env: { ...process.env, INIT_CWD: process.cwd() },
  })
  const [code] = (await once(child, 'exit')) as [number | null]
  process.exitCode = code ?? 1
}

/** It is left to run by itself, so that closing the terminal does not end a show. */
async function startInstalledApp(files: readonly string[]): Promise<void> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    throw new UserError(
      'There is no display to open the window on. "knobloop --help" lists what works without one.',
    )
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const child = spawn(process.execPath, [...flags, ...files.map((file) => resolve(file))], {
    detached: true,
    stdio: 'ignore',
  })
  await once(child, 'spawn')
  child.unref()
}
