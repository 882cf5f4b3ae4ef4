import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { accessSync, constants } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'knobloop')
export const IS_ROOT = process.getuid?.() === 0

/** A failure whose message tells the user what to do. It is printed without a stack. */
export class SetupError extends Error {}

/** Runs `[program, ...args]` in the project's folder, on this terminal, and returns its exit code. */
export function exitCodeOf([program, ...args], options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options })
  if (error) throw new SetupError(`Could not run ${program}: ${error.message}`)
  return status ?? 1
}

/** Like `exitCodeOf`, but other work can go on. `holdsOutput` prints at the end, so that two commands' lines do not mix. */
export async function exitCodeLater([program, ...args], { env, holdsOutput = false } = {}) {
  const stdio = holdsOutput ? ['ignore', 'pipe', 'pipe'] : 'inherit'
  const child = spawn(program, args, { cwd: ROOT, stdio, env: { ...process.env, ...env } })
  const output = []
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => output.push(chunk))
  const [status] = await once(child, 'close').catch((error) => {
    throw new SetupError(`Could not run ${program}: ${error.message}`)
  })
  process.stdout.write(Buffer.concat(output))
  return status ?? 1
}

export function run(command, options) {
  if (exitCodeOf(command, options) !== 0) throw new SetupError(`Failed: ${command.join(' ')}`)
}

/** The command for a script inside an installed package. The shims in .bin would need a shell on Windows. */
export function packageScript(path, ...args) {
  return [process.execPath, join(ROOT, 'node_modules', path), ...args]
}

export function npm(...args) {
  const script = process.env.npm_execpath
  return script?.endsWith('npm-cli.js') ? [process.execPath, script, ...args] : ['npm', ...args]
}

export function canAccess(path, mode = constants.F_OK) {
  try {
    accessSync(path, mode)
    return true
  } catch {
    return false
  }
}

export function hasProgram(name) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return folders.some((folder) => canAccess(join(folder, name), constants.X_OK))
}

/** Runs the body of a script, which may return an exit code. */
export async function main(body) {
  try {
    process.exitCode = (await body(process.argv.slice(2))) ?? 0
  } catch (error) {
    console.error(error instanceof SetupError ? error.message : error)
    process.exitCode = 1
  }
}
