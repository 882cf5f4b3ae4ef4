import { UserError } from '../util/user-error'
import { decodeLatin1, decodeText } from './text'

const HEAD_BYTES = 4096
/** In a chat, a fence may share its line with the first or the last brace. */
const OPENING = /^ {0,3}(`{3,}|~{3,})(?:[\w -]*$\n?|(?={\s*"))/m

interface FencedText {
  readonly code: string
  readonly linesBefore: number
  readonly hasTextAround: boolean
}

/** What is inside the Markdown code fence of text that was copied from a forum or a chat, if it has one. */
export function findCodeFence(utf8: Uint8Array): FencedText | undefined {
  const head = decodeLatin1(utf8.subarray(0, HEAD_BYTES))
  const start = head.search(OPENING)
  if (start < 0 || isInsideFile(head.slice(0, start))) return undefined
  const text = decodeText(utf8)
  const opening = OPENING.exec(text)
  if (!opening) return undefined
  const before = text.slice(0, opening.index)
  const rest = text.slice(opening.index + opening[0].length)
  const closing = new RegExp(`(?:^ {0,3}|(?<=}))${opening[1]!}+[ \\t]*$`, 'm').exec(rest)
  const after = closing ? rest.slice(closing.index + closing[0].length) : ''
  if (OPENING.test(after))
    throw new UserError(
      'It is Markdown with several blocks of code. Save the one you want in a file of its own.',
    )
  return {
    code: rest.slice(0, closing?.index),
    linesBefore: (before + opening[0]).split('\n').length - 1,
    hasTextAround: (before + after).trim() !== '',
  }
}

/** Whether a fence after this text is part of a file: of a Scala file's words, or of a script's comment or template. */
function isInsideFile(before: string): boolean {
  const isInTemplate = before.split('`').length % 2 === 0
  return (
    /^\s*(!(?!\[)|--\[\[)/.test(before) || before.lastIndexOf('/*') > before.lastIndexOf('*/') || isInTemplate
  )
}
