import { ensureSyntaxTree, syntaxTree } from '@codemirror/language'
import { StateEffect, StateField, type EditorState } from '@codemirror/state'
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view'

const PARSE_MILLISECONDS = 200

export interface CodeBlock {
  readonly from: number
  readonly to: number
}

/** The selection, or else the top-level statements around the cursor that no blank line parts. */
export function blockToRun(state: EditorState): CodeBlock | null {
  const { doc, selection } = state
  if (!selection.main.empty) return selection.main
  const tree = ensureSyntaxTree(state, doc.length, PARSE_MILLISECONDS) ?? syntaxTree(state)
  const cursorLine = doc.lineAt(selection.main.head).number
  let block: CodeBlock | null = null
  for (let node = tree.topNode.firstChild; node; node = node.nextSibling) {
    const firstLine = doc.lineAt(node.from).number
    if (block && firstLine <= doc.lineAt(block.to).number + 1) block = { from: block.from, to: node.to }
    else if (firstLine <= cursorLine) block = { from: node.from, to: node.to }
    else break
  }
  return block
}

const FLASH_MILLISECONDS = 250
const MARK = Decoration.mark({ class: 'cm-ran' })
const light = StateEffect.define<CodeBlock | null>()

export const flashing = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { changes, effects }) {
    const block = effects.findLast((effect) => effect.is(light))?.value as CodeBlock | null | undefined
    if (block === undefined) return marks.map(changes)
    return block && block.to > block.from ? Decoration.set(MARK.range(block.from, block.to)) : Decoration.none
  },
  provide: (field) => EditorView.decorations.from(field),
})

/** Shows for a moment which code was run. */
export function flash(view: EditorView, block: CodeBlock): void {
  view.dispatch({ effects: light.of(block) })
  setTimeout(() => view.dispatch({ effects: light.of(null) }), FLASH_MILLISECONDS)
}
