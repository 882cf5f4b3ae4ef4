import { UserError } from '../util/user-error'
import { detectTextFormat, splitFileName } from './detect'
import { aboutFile, type OpenedDocument } from './document'
import { checkFileSize, checkScriptSize } from './limits'
import { readNative } from './native/read'
import { decodeText, toUtf8 } from './text'

export type { OpenedDocument } from './document'
export { asPlayableSet } from './playable'

const MAX_NAME_LENGTH = 200

/** Reads any file that Knobloop opens. Nothing in it is run. A refusal is a `UserError` that begins with `fileName`. */
export function readDocument(bytes: Uint8Array, fileName: string): OpenedDocument {
  return aboutFile(fileName, () => {
    checkFileSize(bytes.length)
    const { stem, extension } = splitFileName(fileName)
    const name = stem.normalize().slice(0, MAX_NAME_LENGTH)
    const utf8 = toUtf8(bytes)
    switch (detectTextFormat(utf8, extension)) {
      case 'native':
        return readNative(utf8, name)
      case 'script':
        checkScriptSize(utf8.length)
        return { kind: 'script', source: decodeText(utf8), name, notes: [] }
      default:
        throw new UserError('It is not a Knobloop set, pattern or script.')
    }
  })
}
