import { randomBytes } from 'node:crypto'
import { constants, type Stats } from 'node:fs'
import * as fs from 'node:fs/promises'
import { basename, dirname, join, parse } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { UserError } from '../../core/util/user-error'
import { errorCode, IN_USE, IS_A_FOLDER, NOT_A_PLAIN_FILE, writeFailure } from './file-errors'

const PATIENCE_MS = 3000
const RETRY_MS = 50

/** Chunks to write in order, or a function that writes through the open file and leaves it open. */
type FileContent = Iterable<string | Uint8Array> | ((handle: fs.FileHandle) => Promise<void>)

interface WriteOptions {
  readonly keepPrevious?: boolean
  /** The caller writes again by itself, so the content is not kept under another name if the file is in use. */
  readonly willRetry?: boolean
}

/** Leaves room for the rest of a temporary name within 255 bytes. */
const MAX_TEMPORARY_STEM = 48
const OWNER_MAY_WRITE = 0o200

export function previousVersionPath(path: string): string {
  return `${path}.bak`
}

/**
 * Writes beside the file, flushes, and renames. Whenever it fails or is killed, the path holds either the whole old
 * file or the whole new one. A link is followed, and permissions are kept.
 */
export async function writeAtomically(
  path: string,
  content: FileContent,
  options: WriteOptions = {},
): Promise<void> {
  try {
    const target = await fs.realpath(path).catch(ifAbsent(path))
    const old = await fs.stat(target).catch(ifAbsent(undefined))
    if (old) checkReplaceable(old)
    await removeAbandoned(target)
    await withTemporary(target, async (temporary) => {
      await writeFlushed(temporary, content, old?.mode)
      if (old && options.keepPrevious) await keepPrevious(target)
      await renamePatiently(temporary, target).catch(async (error: unknown) => {
        if (!isHeldElsewhere(error)) throw error
        const kept = options.willRetry
          ? ''
          : ` The new version is kept as ${await keepBeside(target, temporary)}`
        throw new UserError(IN_USE + kept, { cause: error })
      })
    })
    await flushFolder(dirname(target))
  } catch (error) {
    throw writeFailure(path, error)
  }
}

function checkReplaceable(old: Stats): void {
  if (!old.isFile()) throw new UserError(old.isDirectory() ? IS_A_FOLDER : NOT_A_PLAIN_FILE)
  // A rename would replace even a read-only file, so that is checked first.
  if (!(old.mode & OWNER_MAY_WRITE)) throw new UserError('The file is read-only. Choose another name.')
}

async function withTemporary(path: string, use: (temporary: string) => Promise<void>): Promise<void> {
  const name = `${temporaryPrefix(path)}${process.pid}-${randomBytes(4).toString('hex')}.tmp`
  const temporary = join(dirname(path), name)
  try {
    await use(temporary)
  } finally {
    // Also after a success: renaming one hard link onto another of the same file leaves both.
    await fs.unlink(temporary).catch(() => {})
  }
}

async function writeFlushed(path: string, content: FileContent, mode: number | undefined): Promise<void> {
  const handle = await fs.open(path, 'wx+')
  try {
    // Some file systems have no permissions to set.
    if (mode !== undefined) await handle.chmod(mode).catch(() => {})
    if (typeof content === 'function') await content(handle)
    else await fs.writeFile(handle, content)
    await handle.sync()
  } finally {
    await handle.close()
  }
}

/**
 * The file keeps its name throughout. A hard link takes no space, but FAT and some shares have none, and on Windows a
 * program that holds the file would hold the link too.
 */
function keepPrevious(path: string): Promise<void> {
  const previous = previousVersionPath(path)
  return withTemporary(previous, async (temporary) => {
    const copy = (): Promise<void> => fs.copyFile(path, temporary)
    await (process.platform === 'win32' ? copy() : fs.link(path, temporary).catch(copy))
    await renamePatiently(temporary, previous)
  }).catch((error: unknown) => {
    // The new work matters more than the copy of the old.
    if (!isHeldElsewhere(error)) throw error
  })
}

/** Gives a finished file the first free name of the form "Gig (2).knobloop", and returns it. */
async function keepBeside(path: string, finished: string): Promise<string> {
  const { dir, name, ext } = parse(path)
  for (let number = 2; ; number++) {
    const free = join(dir, `${name} (${number})${ext}`)
    try {
      await fs.link(finished, free).catch(() => fs.copyFile(finished, free, constants.COPYFILE_EXCL))
      return free
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error
    }
  }
}

/** Makes the rename itself survive a power cut, where the system lets a folder be flushed. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await fs.open(folder, 'r').catch(() => undefined)
  await handle?.sync().catch(() => {})
  await handle?.close()
}

function temporaryPrefix(path: string): string {
  return `.${[...basename(path)].slice(0, MAX_TEMPORARY_STEM).join('')}.`
}

/** Clears away what a process that was killed while writing this file left behind. */
async function removeAbandoned(path: string): Promise<void> {
  const prefix = temporaryPrefix(path)
  for (const name of await fs.readdir(dirname(path)).catch(() => [])) {
    const pid = name.startsWith(prefix) && /\.(\d+)-[0-9a-f]{8}\.tmp$/.exec(name)?.[1]
    if (pid && !isRunning(Number(pid))) await fs.unlink(join(dirname(path), name)).catch(() => {})
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return errorCode(error) !== 'ESRCH'
  }
}

function ifAbsent<Value>(value: Value): (error: unknown) => Value {
  return (error) => {
    if (errorCode(error) === 'ENOENT') return value
    throw error
  }
}

/** Windows gives any of these for a file that a virus scanner, a backup or a DAW has open. */
function isHeldElsewhere(error: unknown): boolean {
  return process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error) ?? '')
}

/** Waits a few seconds for another program to let go of either file. */
async function renamePatiently(from: string, to: string): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS
  for (;;) {
    try {
      return await fs.rename(from, to)
    } catch (error) {
      if (!isHeldElsewhere(error) || performance.now() > deadline) throw error
      await sleep(RETRY_MS)
    }
  }
}
