import { LIMITS } from '../util/limits'
import { findCodeFence } from './code-fence'
import { detectTextFormat, splitFileName, type TextFormat } from './detect'
import { aboutFile, type OpenedDocument, type SongOptions } from './document'
import { checkFileSize, checkScriptSize, checkTuningSize } from './limits'
import { readNative } from './native/read'
import { readNorns } from './norns/read'
import { parseScala } from './scala'
import { isMidiFile } from './smf/chunks'
import { readMidiFile } from './smf/read'
import { readMidiLogAsPattern } from './midi-log'
import { decodeLatin1, decodeText, encodeUtf8, toUtf8, tryDecoding } from './text'

/** Reads any file that Knobloop opens. Nothing in it is run. A refusal is a `UserError` that begins with `fileName`. */
export function readDocument(bytes: Uint8Array, fileName: string, options?: SongOptions): OpenedDocument {
  return aboutFile(fileName, () => {
    checkFileSize(bytes.length)
    const { stem, extension } = splitFileName(fileName)
    const name = stem.normalize().slice(0, LIMITS.nameLength)
    if (isMidiFile(bytes)) return readMidiFile(bytes, name, options)
    const utf8 = toUtf8(bytes)
    const fence = findCodeFence(utf8)
    if (!fence) return readText(utf8, detectTextFormat(utf8, extension), name)
    const format = detectTextFormat(encodeUtf8(fence.code), extension)
    // Blank lines in the fence's place keep the line numbers in messages true.
    const padding = format === 'script' || format === 'scala' ? '' : '\n'.repeat(fence.linesBefore)
    const document = readText(encodeUtf8(padding + fence.code), format, name)
    if (fence.hasTextAround) document.notes.push('Left out: the text around its block of code.')
    return document
  })
}

function readText(utf8: Uint8Array, format: TextFormat, name: string): OpenedDocument {
  switch (format) {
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
}
