import { existsSync, lstatSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { npm, ROOT, run, SetupError } from './run.js'

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'))

function matchesLockFile() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    const manifest = join(folder, 'package.json')
    if (folder === '' || optional) return true
    return existsSync(join(ROOT, manifest)) && readJson(manifest).version === version
  })
}

/** `range` is made of `^20.19` and `>=22.12`, joined by `||`. No package is installed yet that could read it. */
export function checkNodeVersion(range, version) {
  const choices = range.split('||').map((part) => /(\^|>=)((\d+)[\d.]*)/.exec(part))
  const fits = ([, sign, least, major]) =>
    version.localeCompare(least, 'en', { numeric: true }) >= 0 &&
    (sign === '>=' || version.startsWith(`${major}.`))
  if (choices.some(fits)) return
  const words = choices.map(
    ([, sign, least, major]) => `${least} or ${sign === '^' ? `a later ${major}` : 'later'}`,
  )
  throw new SetupError(`Knobloop needs Node.js ${words.join(', or else ')}. This is ${version}.`)
}

export function ensureNpmPackages() {
  checkNodeVersion(readJson('package.json').engines.node, process.versions.node)
  // A linked node_modules belongs to another checkout, and `npm ci` would empty it.
  const linked = lstatSync(join(ROOT, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()
  if (linked || matchesLockFile()) return
  console.log('Installing npm packages…')
  // No package here needs its install script, and ours would come back to this. A global install from git sets `global`.
  run(
    npm(
      'ci',
      '--ignore-scripts',
      '--global=false',
      '--include=dev',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ),
  )
}
