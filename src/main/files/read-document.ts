import type { OpenedDocument } from '../../core/formats/document'
import { readDocument } from '../../core/formats/open'
import { readFileBytes } from './read-file'

/** A refusal is a `UserError` that begins with the path. */
export async function readDocumentFile(path: string): Promise<OpenedDocument> {
  return readDocument(await readFileBytes(path), path)
}
