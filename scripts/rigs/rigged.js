import { constants } from 'node:fs'
import { join } from 'node:path'
import { ensureElectron } from '../setup/electron-runtime.js'
import { canAccess, exitCodeLater, hasProgram, ROOT, SetupError } from '../setup/run.js'
import { APP_LIBRARIES, ensureSystemPackages } from '../setup/system-packages.js'

const IS_LINUX = process.platform === 'linux'
const NEEDS_JACK = IS_LINUX && !canAccess('/dev/snd/seq', constants.R_OK | constants.W_OK)

/** The Debian packages that `runRigged` needs on this machine. */
export const RIG_PACKAGES = [
  ...APP_LIBRARIES,
  'xvfb',
  'xauth',
  ...(NEEDS_JACK ? ['jackd2', 'libjack-jackd2-dev', 'g++'] : []),
]

function wrappers() {
  if (!IS_LINUX) return []
  const missing = ['xvfb-run', ...(NEEDS_JACK ? ['jackd', 'g++'] : [])].filter((name) => !hasProgram(name))
  if (missing.length > 0) throw new SetupError(`Install ${missing.join(', ')} and try again.`)
  const display = ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1920x1080x24']
  return NEEDS_JACK ? [...display, 'bash', join(ROOT, 'scripts/rigs/with-jack')] : display
}

/**
 * Runs a command with Electron in ELECTRON_EXEC_PATH, a display, and virtual MIDI ports: the system's own where it
 * has them, and otherwise JACK's. Returns the exit code.
 */
export async function runRigged(command, env = {}) {
  ensureSystemPackages(RIG_PACKAGES)
  const { executable } = await ensureElectron()
  return exitCodeLater([...wrappers(), ...command], { env: { ELECTRON_EXEC_PATH: executable, ...env } })
}
