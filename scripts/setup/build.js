import { readdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ensureNpmPackages } from './npm-packages.js'
import { packageScript, ROOT, run } from './run.js'

const STAMP = join(ROOT, 'out', '.built')
const SOURCES = [
  'src',
  'resources',
  'scripts/quickjs',
  'scripts/manual',
  'scripts/sounds',
  'scripts/packaging/licences.ts',
  'packaging/inner-licences.md',
  'docs',
  'README.md',
  'electron.vite.config.ts',
  'package.json',
  'package-lock.json',
]

function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false })
  const children = stats?.isDirectory() ? readdirSync(path) : []
  return Math.max(stats?.mtimeMs ?? 0, ...children.map((name) => lastChange(join(path, name))))
}

/** Installs the npm packages and builds out/, unless they are up to date. */
export function ensureBuild() {
  ensureNpmPackages()
  if (SOURCES.every((source) => lastChange(join(ROOT, source)) < lastChange(STAMP))) return
  console.log('Building…')
  run(packageScript('electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn'))
  writeFileSync(STAMP, '')
}
