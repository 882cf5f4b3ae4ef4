import { lstat, readlink, realpath } from 'node:fs/promises'
import { dirname, isAbsolute, join, relative, resolve, sep, win32 } from 'node:path'
import { UserError } from '../../core/util/user-error'

const MOST_LINKS = 16

/**
 * The real path of a file that a set names, which need not exist. It throws if that leaves the folder. Links are
 * followed here one at a time, since even asking the system about a path outside could reach a network share.
 */
export async function pathInside(folder: string, file: string): Promise<string> {
  // A colon would name a drive or a hidden stream on Windows.
  if (win32.isAbsolute(file) || /[:\0]/.test(file)) throw outside()
  const root = await realpath(folder).catch(() => resolve(folder))
  let path = root
  let steps = stepsTo(root, resolve(root, file.replaceAll('\\', '/')))
  for (let links = 0; steps.length > 0;) {
    path = join(path, steps.shift()!)
    if (!(await lstat(path).catch(() => undefined))?.isSymbolicLink()) continue
    if (++links > MOST_LINKS) throw new UserError('It is a link that leads back to itself.')
    steps = [...stepsTo(root, resolve(dirname(path), await readlink(path))), ...steps]
    path = root
  }
  return path
}

function stepsTo(root: string, path: string): string[] {
  const way = relative(root, path)
  if (isAbsolute(way) || way.split(sep)[0] === '..') throw outside()
  return way.split(sep)
}

function outside(): UserError {
  return new UserError('It lies outside the set’s folder. A set may only use the sounds in its own.')
}
