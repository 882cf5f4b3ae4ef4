import { ensureSyntaxTree, syntaxTree } from '@codemirror/language'
import type { EditorState } from '@codemirror/state'

const PARSE_MILLISECONDS = 200

export interface Block {
  readonly from: number
  readonly to: number
}

/** The selection, or else the top-level statements around the cursor that no blank line parts. */
export function blockToRun(state: EditorState): Block | null {
  const { doc, selection } = state
  if (!selection.main.empty) return selection.main
  const tree = ensureSyntaxTree(state, doc.length, PARSE_MILLISECONDS) ?? syntaxTree(state)
  const cursorLine = doc.lineAt(selection.main.head).number
  let block: Block | null = null
  for (let node = tree.topNode.firstChild; node; node = node.nextSibling) {
    const firstLine = doc.lineAt(node.from).number
    if (block && firstLine <= doc.lineAt(block.to).number + 1) block = { from: block.from, to: node.to }
    else if (firstLine <= cursorLine) block = { from: node.from, to: node.to }
    else break
  }
  return block
}
