import type { SelectionCommand, SelectionEdit } from '../../model/contract/selection-commands'
import { readExcerpt, type Excerpt } from '../../model/editing/excerpt'
import { editContext } from '../../model/editing/context'
import { editSelection } from '../../model/editing/edit-selection'
import { pasteExcerpt } from '../../model/editing/paste'
import { withBlendKept } from '../../model/pattern/earlier-takes'
import { findLane } from '../../model/pattern/lanes'
import { UserError } from '../../util/user-error'
import { editPattern, patternAndSync, patternToEdit } from './edits'
import type { Slot } from './slot'
import { replacePattern } from './transitions'

const LABELS: Record<SelectionEdit['kind'], string> = {
  delete: 'Delete',
  duplicate: 'Duplicate',
  move: 'Move',
  stretch: 'Stretch',
  reverse: 'Reverse',
  lengthen: 'Note length',
  velocity: 'Velocity',
  scale: 'Scale',
  flip: 'Flip',
  fill: 'Fill',
}

/** Edits selections, and owns the clipboard, which outlasts the set. */
export class SelectionCommands {
  private clipboard: Excerpt | null = null

  handle(slot: Slot, command: SelectionCommand): void {
    const { store, clock } = slot.environment
    const context = editContext(store.set, slot.settings, clock.tempo)
    if (command.type === 'selection.paste') {
      if (!this.clipboard) throw new UserError('Nothing has been copied yet.')
      const into = slot.phase === 'empty' ? null : patternToEdit(slot)
      const { pattern } = pasteExcerpt(into, this.clipboard, command.at, context, command.lane)
      if (into) return editPattern(slot, 'Paste', pattern)
      return replacePattern(slot, 'Paste', patternAndSync(slot, pattern))
    }
    // What is selected is what is heard, which may be a blend.
    const before = command.selection.lanes.reduce((pattern, { lane }) => {
      const found = findLane(pattern, lane)
      return found ? withBlendKept(pattern, found, context.instruments, slot.settings.direction) : pattern
    }, patternToEdit(slot))
    const apply = (label: string, edit: SelectionEdit, gesture?: string): void => {
      const { pattern } = editSelection(before, command.selection, edit, context)
      if (pattern !== before) editPattern(slot, label, pattern, gesture)
    }
    if (command.type === 'selection.edit') {
      const { edit, gesture } = command
      return apply(edit.kind === 'move' && edit.by === 0 ? 'Transpose' : LABELS[edit.kind], edit, gesture)
    }
    const excerpt = readExcerpt(before, command.selection, context)
    if (excerpt.parts.length === 0) throw new UserError(`Slot ${slot.number} has no such lane any more.`)
    this.clipboard = excerpt
    if (command.type === 'selection.cut') apply('Cut', { kind: 'delete' })
  }
}
