import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { CACHE } from '../../scripts/setup/run.js'
import { ordinaryUser } from '../../tests/system/package/ordinary-user'
import { setJackPeriod } from './rig'

/** A Node that was fetched lies in root's cache, which others cannot read, so the user gets a copy. */
function nodeFor(home: string): { program: string; env?: Record<string, string> } {
  if (!process.execPath.startsWith(CACHE)) return { program: process.execPath }
  const copy = join(home, 'node')
  cpSync(join(process.execPath, '../..'), copy, { recursive: true, verbatimSymlinks: true })
  return { program: join(copy, 'bin/node'), env: { OPENSSL_CONF: join(copy, 'ssl/openssl.cnf') } }
}

/** Root is given real-time priority, which almost no musician has. */
export async function rerunAsOrdinaryUser(needsElectron: boolean): Promise<void> {
  // The user gets a server of their own, and this keeps the rig's quiet.
  setJackPeriod(4096)
  const user = await ordinaryUser()
  try {
    const { JACK_MIDI_ADDON, ELECTRON_EXEC_PATH = '' } = process.env
    const runtime = join(user.home, 'electron')
    if (needsElectron) cpSync(dirname(ELECTRON_EXEC_PATH), runtime, { recursive: true })
    const electron = join(runtime, basename(ELECTRON_EXEC_PATH))
    const node = nodeFor(user.home)
    const child = spawn(node.program, [...process.execArgv, ...process.argv.slice(1)], {
      ...user.options,
      cwd: process.cwd(),
      env: {
        ...user.options.env,
        ...node.env,
        JACK_MIDI_ADDON,
        ELECTRON_EXEC_PATH: electron,
        KNOBLOOP_NO_LINK: '1',
      },
      stdio: 'inherit',
    })
    process.exitCode = (await once(child, 'exit'))[0] ?? 1
  } finally {
    await user.remove()
  }
}
