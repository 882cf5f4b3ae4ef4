import { parse } from 'acorn'
import { UserError } from '../util/user-error'
import { LIMITS } from '../util/limits'
import { NOT_UTF8 } from './text'

export type TextFormat = 'native' | 'midiLog' | 'norns' | 'scala' | 'script'

const HEAD_LENGTH = 4096
const FORMAT_OF_EXTENSION: ReadonlyMap<string, TextFormat> = new Map([
  ['knobloop', 'native'],
  ['knobpattern', 'native'],
  ['json', 'native'],
  ['jsonl', 'midiLog'],
  ['data', 'norns'],
  ['lua', 'norns'],
  ['scl', 'scala'],
  ['js', 'script'],
  ['mjs', 'script'],
])
const MIDI_EXTENSIONS = new Set(['mid', 'midi', 'smf', 'kar', 'rmi'])
const NOT_MIDI = 'It is not a Standard MIDI File: it does not begin with "MThd".'
const FOREIGN_FILES: readonly (readonly [RegExp, string])[] = [
  [
    /^(RIFF[^]{1,4}WAVE|FORM[^]{1,4}AIF|fLaC|OggS|ID3)/,
    'It is audio, which has no notes or gestures. Drop it on a slot in the window, or name it in a set’s sampler.',
  ],
  [
    /^RIFF[^]{1,4}(sfbk|DLS )/,
    'It is a SoundFont, which has no notes. Drop it on a slot in the window, or name it in a set.',
  ],
  [/^(PK[^ -~]{2}|[^ -~\ufffd]\ufffd[^ -~])/, 'It is a compressed archive. Unpack it first.'],
  [/^SMF2CLIP/, 'It is a MIDI 2.0 clip. Export it as a Standard MIDI File.'],
  [/^{\\rtf/, 'It is rich text. Save it as plain text.'],
  [
    /^\0{64}/,
    'It begins with nothing but zeros, as after a failed copy. Try its previous version or a backup.',
  ],
]
const NORNS_TABLE = /^(--[^\r\n]*[\r\n]\s*)*return\s*{/
const LUA_PROGRAM = /^\s*(local\s+\w|engine\.name\s*=|function\s+[\w.:]+\s*\([^)]*\)\s*[^\s{])/m

/** The content decides. The extension only helps where the content is damaged, or could be anything. */
export function detectTextFormat(text: string, extension: string): TextFormat {
  const byExtension = FORMAT_OF_EXTENSION.get(extension)
  const head = text.trimStart().slice(0, HEAD_LENGTH)
  if (head === '' && byExtension !== 'script') throw new UserError('The file is empty.')
  const foreign = FOREIGN_FILES.find(([signature]) => signature.test(head))
  if (foreign) throw new UserError(foreign[1])

  // Its lines of whole numbers would pass for a scale's.
  if (extension === 'kbm')
    throw new UserError(
      'It is a Scala keyboard map, which Knobloop does not use. Open its scale, the .scl file.',
    )

  // No text has a zero byte in it.
  if (head.includes('\0')) throw new UserError(MIDI_EXTENSIONS.has(extension) ? NOT_MIDI : NOT_UTF8)
  if (/^{[^{}\n]*"bytes"\s*:/.test(head)) return 'midiLog'
  if (/^{\s*"/.test(head)) return 'native'
  if (NORNS_TABLE.test(head)) return 'norns'
  if (byExtension === 'script' || looksLikeScript(text)) return 'script'
  if (byExtension !== 'scala' && looksLikeLuaProgram(text, extension))
    throw new UserError(
      'It is a Lua program, such as a norns script. Knobloop runs JavaScript, with norns’ names for clock and pattern_time: rewrite it in the Script tab. The patterns that a norns script has saved, under dust/data, open as they are.',
    )
  if (byExtension) return byExtension
  if (/^[{[]/.test(head)) return 'native'
  if (head.startsWith('!')) return 'scala'
  if (MIDI_EXTENSIONS.has(extension)) throw new UserError(NOT_MIDI)
  throw new UserError(
    'It is not a Knobloop set or pattern, a MIDI file, a norns pattern or a Scala tuning. If it is a script, end its name in .js.',
  )
}

/** A saved table always has its `return {`. */
function looksLikeLuaProgram(source: string, extension: string): boolean {
  return LUA_PROGRAM.test(source) || (extension === 'lua' && !/\breturn\s*{/.test(source))
}

/** A lone word is valid JavaScript too, so text counts as a script only if it also has a call in it. */
function looksLikeScript(source: string): boolean {
  if (source.length > LIMITS.scriptBytes || !/\w\(/.test(source)) return false
  try {
    parse(source, { ecmaVersion: 'latest', allowAwaitOutsideFunction: true })
    return true
  } catch {
    return false
  }
}
