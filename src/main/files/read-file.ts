import { parse } from 'node:path'
import { checkFileSize } from '../../core/formats/limits'
import type { OpenedDocument, SongOptions } from '../../core/formats/document'
import { readDocument } from '../../core/formats/open'
import { readDeviceList } from '../../core/formats/device-list'
import { readFailure } from './file-errors'
import { readPlainFile } from './plain-file'

/** Reads a plain file that is within the limit. Anything else is refused before a byte is read. */
export function readFileBytes(path: string): Promise<Uint8Array> {
  return readPlainFile(path, checkFileSize).catch((error: unknown) => {
    throw readFailure(path, error)
  })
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
