import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { UserError } from '../../core/util/user-error'

/** Starts the desktop app from a checkout, where `npm start` finds or fetches Electron. */
export async function openWindow(files: readonly string[]): Promise<void> {
  const inPackage = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url))
  const launcher = inPackage('scripts/start.js')
  if (!existsSync(launcher) || !existsSync(inPackage('src')))
    throw new UserError(
      'This copy has only the command line; see "knobloop --help". For the window, install the desktop app, or run "npm start" in a checkout.',
    )
  const child = spawn(process.execPath, [launcher, ...files], {
    stdio: 'inherit',
    env: { ...process.env, INIT_CWD: process.cwd() },
  })
  const [code] = (await once(child, 'exit')) as [number | null]
  process.exitCode = code ?? 1
}
