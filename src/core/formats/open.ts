import { LIMITS } from '../util/limits'
import { detectTextFormat, splitFileName } from './detect'
import { aboutFile, type OpenedDocument } from './document'
import { checkFileSize, checkScriptSize, checkTuningSize } from './limits'
import { readNative } from './native/read'
import { readNorns } from './norns/read'
import { parseScala } from './scala'
import { isMidiFile } from './smf/chunks'
import { readMidiFile } from './smf/read'
import { readMidiLogAsPattern } from './midi-log'
import { decodeLatin1, decodeText, toUtf8, tryDecoding } from './text'

/** Reads any file that Knobloop opens. Nothing in it is run. A refusal is a `UserError` that begins with `fileName`. */
export function readDocument(bytes: Uint8Array, fileName: string): OpenedDocument {
  return aboutFile(fileName, () => {
    checkFileSize(bytes.length)
    const { stem, extension } = splitFileName(fileName)
    const name = stem.normalize().slice(0, LIMITS.nameLength)
    if (isMidiFile(bytes)) return readMidiFile(bytes, name)
    const utf8 = toUtf8(bytes)
    switch (detectTextFormat(utf8, extension)) {
      case 'native':
        return readNative(utf8, name)
      case 'script':
        checkScriptSize(utf8.length)
        return { kind: 'script', source: decodeText(utf8), name, notes: [] }
      case 'norns':
        return readNorns(utf8, name)
      case 'midiLog':
        return readMidiLogAsPattern(utf8, name)
      case 'scala':
        checkTuningSize(utf8.length)
        // Older scales have accents in Latin-1, but only in their descriptions.
        return { kind: 'tuning', tuning: parseScala(tryDecoding(utf8) ?? decodeLatin1(utf8)), notes: [] }
    }
  })
}
