import { StateEffect, StateField } from '@codemirror/state'
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view'
import type { Block } from './block'

const FLASH_MILLISECONDS = 250
const MARK = Decoration.mark({ class: 'cm-ran' })
const light = StateEffect.define<Block | null>()

export const flashing = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { changes, effects }) {
    const block = effects.findLast((effect) => effect.is(light))?.value as Block | null | undefined
    if (block === undefined) return marks.map(changes)
    return block && block.to > block.from ? Decoration.set(MARK.range(block.from, block.to)) : Decoration.none
  },
  provide: (field) => EditorView.decorations.from(field),
})

/** Shows for a moment which code was run. */
export function flash(view: EditorView, block: Block): void {
  view.dispatch({ effects: light.of(block) })
  setTimeout(() => view.dispatch({ effects: light.of(null) }), FLASH_MILLISECONDS)
}
