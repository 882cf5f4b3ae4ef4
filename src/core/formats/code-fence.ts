import { UserError } from '../util/user-error'
import { withUnixLineEnds } from './text'

const HEAD_LENGTH = 4096
/** In a chat, a fence may share its line with the first or the last brace. */
const OPENING = /^ {0,3}(`{3,}|~{3,})(?:[\w -]*$\r?\n?|(?={\s*"))/m

interface FencedText {
  readonly code: string
  readonly linesBefore: number
  readonly hasTextAround: boolean
}

/** What is inside the Markdown code fence of text that was copied from a forum or a chat, if it has one. */
export function findCodeFence(text: string): FencedText | undefined {
  const opening = OPENING.exec(text.slice(0, HEAD_LENGTH))
  if (!opening) return undefined
  const before = text.slice(0, opening.index)
  if (isInsideFile(before)) return undefined
  const rest = text.slice(opening.index + opening[0].length)
  const closing = new RegExp(`(?:^ {0,3}|(?<=}))${opening[1]!}+[ \\t]*$`, 'm').exec(rest)
  const after = closing ? rest.slice(closing.index + closing[0].length) : ''
  if (OPENING.test(after))
    throw new UserError(
      'It is Markdown with several blocks of code. Save the one you want in a file of its own.',
    )
  return {
    code: rest.slice(0, closing?.index),
    linesBefore: withUnixLineEnds(before + opening[0]).split('\n').length - 1,
    hasTextAround: (before + after).trim() !== '',
  }
}

/** Blank lines take the place of what came before the code, so that the line numbers in messages stay true. */
export function withoutCodeFence(text: string): string {
  const fence = findCodeFence(text)
  return fence ? '\n'.repeat(fence.linesBefore) + fence.code : text
}

/** Whether a fence after this text is part of a file: of a Scala file's words, or of a script's comment or template. */
function isInsideFile(before: string): boolean {
  const isInTemplate = before.split('`').length % 2 === 0
  return (
    /^\s*(!(?!\[)|--\[\[)/.test(before) || before.lastIndexOf('/*') > before.lastIndexOf('*/') || isInTemplate
  )
}
