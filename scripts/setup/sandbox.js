import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { IS_ROOT } from './run.js'

const SETUID = 0o4000

/**
 * Chromium's sandbox needs user namespaces, which Ubuntu 24.04 forbids, or else a helper that is setuid root. Returns
 * the remedy if there is neither. Ask only after Electron has failed: an AppArmor profile may allow it what others lack.
 */
export function sandboxRemedy(electronFolder) {
  if (process.platform !== 'linux' || IS_ROOT) return undefined
  const helper = join(electronFolder, 'chrome-sandbox')
  const stats = statSync(helper, { throwIfNoEntry: false })
  if (!stats || (stats.uid === 0 && stats.mode & SETUID)) return undefined
  // Ubuntu lets the namespace be made, and refuses only the mapping.
  const { status, error } = spawnSync('unshare', ['--user', '--map-root-user', 'true'])
  if (error || status === 0) return undefined
  const quoted = `'${helper.replaceAll("'", "'\\''")}'`
  return [
    'This system forbids the user namespaces that Chromium’s sandbox needs, and Knobloop does not run without it.',
    'Let the sandbox’s own helper make them, then try again:',
    `\n  sudo chown root:root ${quoted} && sudo chmod 4755 ${quoted}\n`,
    'Or install the .deb from `npm run package`, which does this for you.',
  ].join('\n')
}
