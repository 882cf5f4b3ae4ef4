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

function checkNodeVersion() {
  const needed = readJson('package.json').engines.node.replace('>=', '')
  if (process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0) {
    throw new SetupError(`Knobloop needs Node.js ${needed} or later, and this is ${process.versions.node}.`)
  }
}

export function ensureNpmPackages() {
  checkNodeVersion()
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
