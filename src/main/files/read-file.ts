import { constants, open } from 'node:fs/promises'
import { parse } from 'node:path'
import { checkFileSize } from '../../core/formats/limits'
import { UserError } from '../../core/util/user-error'
import type { OpenedDocument, SongOptions } from '../../core/formats/document'
import { readDocument } from '../../core/formats/open'
import { readDeviceList } from '../../core/formats/device-list'
import { IS_A_FOLDER, NOT_A_PLAIN_FILE, readFailure } from './file-errors'

/** Reads a plain file that is within the limit. Anything else is refused before a byte is read. */
export async function readFileBytes(path: string): Promise<Uint8Array> {
  try {
    // Without O_NONBLOCK, opening a named pipe waits for a writer.
    const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK)
    try {
      const stats = await handle.stat()
      if (!stats.isFile()) throw new UserError(stats.isDirectory() ? IS_A_FOLDER : NOT_A_PLAIN_FILE)
      checkFileSize(stats.size)
      return await handle.readFile()
    } finally {
      await handle.close()
    }
  } catch (error) {
    throw readFailure(path, error)
  }
}

/** A refusal is a `UserError` that begins with the path. */
export async function readDocumentFile(path: string, options?: SongOptions): Promise<OpenedDocument> {
  return readDocument(await readFileBytes(path), path, options)
}

export async function readDeviceListFile(path: string): Promise<ReturnType<typeof readDeviceList>> {
  const bytes = await readFileBytes(path)
  try {
    return readDeviceList(bytes, parse(path).name)
  } catch (error) {
    throw readFailure(path, error)
  }
}
