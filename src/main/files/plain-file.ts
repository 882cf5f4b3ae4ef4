import { constants, open, type FileHandle } from 'node:fs/promises'
import { SIGNATURE_BYTES } from '../../core/formats/audio/signatures'
import { checkFileSize } from '../../core/formats/limits'
import { UserError } from '../../core/util/user-error'
import { IS_A_FOLDER, NOT_A_PLAIN_FILE, readFailure } from './file-errors'

/** Anything but a plain file of a size that passes is refused before a byte is read. */
export function readPlainFile(path: string, checkSize: (bytes: number) => void): Promise<Uint8Array> {
  return withPlainFile(path, (handle, size) => {
    checkSize(size)
    return handle.readFile()
  })
}

/** The same for a set or any other document. A refusal begins with the path. */
export function readFileBytes(path: string): Promise<Uint8Array> {
  return readPlainFile(path, checkFileSize).catch((error: unknown) => {
    throw readFailure(path, error)
  })
}

export function readHead(path: string): Promise<Uint8Array> {
  return withPlainFile(path, async (handle) => {
    const { buffer, bytesRead } = await handle.read(new Uint8Array(SIGNATURE_BYTES))
    return buffer.subarray(0, bytesRead)
  })
}

async function withPlainFile(
  path: string,
  read: (handle: FileHandle, size: number) => Promise<Uint8Array>,
): Promise<Uint8Array> {
  // Without O_NONBLOCK, opening a named pipe waits for a writer.
  const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK)
  try {
    const stats = await handle.stat()
    if (!stats.isFile()) throw new UserError(stats.isDirectory() ? IS_A_FOLDER : NOT_A_PLAIN_FILE)
    return await read(handle, stats.size)
  } finally {
    await handle.close()
  }
}
