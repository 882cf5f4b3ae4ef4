import { spawnSync } from 'node:child_process'
import { exitCodeOf, hasProgram, IS_ROOT, run, SetupError } from './run.js'

/** What Electron and the MIDI addon link against. */
export const APP_LIBRARIES = ['libgtk-3-0', 'libnss3', 'libgbm1', 'libasound2']

function installedPackages() {
  const format = '${db:Status-Status} ${Package}, ${Provides}\n'
  const { stdout } = spawnSync('dpkg-query', ['--show', '--showformat', format], { encoding: 'utf8' })
  const installed = stdout.split('\n').filter((line) => line.startsWith('installed '))
  return new Set(installed.flatMap((line) => line.replace(/\(.*?\)/g, '').split(/[, ]+/)))
}

/** Debian 13 and Ubuntu 24.04 added "t64" to the names of some libraries. */
function currentName(name) {
  const renamed = `${name}t64`
  return exitCodeOf(['apt-cache', 'show', renamed], { stdio: 'ignore' }) === 0 ? renamed : name
}

export function isDebian() {
  return process.platform === 'linux' && hasProgram('dpkg-query') && hasProgram('apt-get')
}

/** Installs what is missing as root, and otherwise fails with the command to run. Other systems are left alone. */
export function ensureSystemPackages(names) {
  if (!isDebian()) return
  const installed = installedPackages()
  const missing = names.filter((name) => !installed.has(name))
  if (missing.length === 0) return
  const install = () => ['apt-get', 'install', '-y', '--no-install-recommends', ...missing.map(currentName)]
  if (!IS_ROOT) {
    const command = `sudo apt-get update && sudo ${install().join(' ')}`
    throw new SetupError(`Some system packages are missing. Run this, then try again:\n\n  ${command}\n`)
  }
  console.log(`Installing system packages: ${missing.join(' ')}`)
  const options = {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  }
  // One unreachable source fails the update, though the others may have everything.
  exitCodeOf(['apt-get', 'update'], options)
  run(install(), options)
}
