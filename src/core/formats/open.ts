import { LIMITS } from '../util/limits'
import { splitFileName } from '../util/text'
import { findCodeFence } from './code-fence'
import { detectTextFormat, type TextFormat } from './detect'
import { aboutFile, type OpenedDocument, type SongOptions } from './document'
import { checkFileSize, checkScriptSize, checkTuningSize } from './limits'
import { readNative } from './native/read'
import { readNorns } from './norns/read'
import { parseScala } from './scala'
import { isMidiFile } from './smf/chunks'
import { readMidiFile } from './smf/read'
import { readMidiLogAsPattern } from './midi-log'
import { decodeLossily, decodeText, unreadableNames, withUnixLineEnds } from './text'

/** Reads any file that Knobloop opens. Nothing in it is run. A refusal is a `UserError` that begins with `fileName`. */
export function readDocument(bytes: Uint8Array, fileName: string, options?: SongOptions): OpenedDocument {
  return aboutFile(fileName, () => {
    checkFileSize(bytes.length)
    const { stem, extension } = splitFileName(fileName)
    const name = stem.normalize().slice(0, LIMITS.nameLength)
    if (isMidiFile(bytes)) return readMidiFile(bytes, name, options)
    const start = decodeLossily(bytes.subarray(0, LIMITS.scriptBytes + 1))
    const format = detectTextFormat(findCodeFence(start)?.code ?? start, extension)
    if (format === 'scala') checkTuningSize(bytes.length)
    // The Scala archive is in Latin-1, but has letters beyond ASCII only in its descriptions.
    const text = format === 'scala' ? start : decodeText(bytes)
    const fence = findCodeFence(text)
    if (!fence) return readText(text, format, name)

    // Blank lines in the fence's place keep the line numbers in messages true.
    const padding = format === 'script' || format === 'scala' ? '' : '\n'.repeat(fence.linesBefore)
    const document = readText(padding + fence.code, format, name)
    if (fence.hasTextAround) document.notes.push('Left out: the text around its block of code.')
    return document
  })
}

function readText(text: string, format: TextFormat, name: string): OpenedDocument {
  switch (format) {
    case 'native':
      return readNative(text, name)
    case 'script':
      checkScriptSize(text.length)
      return { kind: 'script', source: withUnixLineEnds(text), name, notes: [] }
    case 'norns':
      return readNorns(text, name)
    case 'midiLog':
      return readMidiLogAsPattern(text, name)
    case 'scala': {
      const tuning = parseScala(text)
      return { kind: 'tuning', tuning, notes: unreadableNames([tuning.name]) }
    }
  }
}
