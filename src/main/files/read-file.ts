import type { OpenedDocument, SongOptions } from '../../core/formats/document'
import { readDocument } from '../../core/formats/open'
import { readFileBytes } from './plain-file'

/** A refusal is a `UserError` that begins with the path. */
export async function readDocumentFile(path: string, options?: SongOptions): Promise<OpenedDocument> {
  return readDocument(await readFileBytes(path), path, options)
}
