import type { SelectionCommand, SelectionEdit } from '../../model/contract/selection-commands'
import { readClip, type Clip } from '../../model/editing/clip'
import { editContext } from '../../model/editing/context'
import { editSelection } from '../../model/editing/edit-selection'
import { pasteClip } from '../../model/editing/paste'
import { UserError } from '../../util/user-error'
import type { LoopEnvironment } from './environment'
import type { Loop } from './loop'
import { editPattern, patternToEdit } from './pattern-commands'
import { holding } from './sync'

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
  private clipboard: Clip | null = null

  constructor(private readonly environment: LoopEnvironment) {}

  handle(loop: Loop, command: SelectionCommand): void {
    const { environment } = this
    const { store, clock } = environment
    const context = editContext(store.set, loop.settings, clock.tempo)
    if (command.type === 'selection.paste') {
      if (!this.clipboard) throw new UserError('Nothing has been copied yet.')
      const into = loop.status.phase === 'empty' ? null : patternToEdit(loop)
      const { pattern } = pasteClip(into, this.clipboard, command.at, context, command.lane)
      if (into) return editPattern(loop, 'Paste', pattern, environment)
      return loop.replace('Paste', holding(pattern, loop.settings, store.set))
    }
    const before = patternToEdit(loop)
    const apply = (label: string, edit: SelectionEdit, gesture?: string): void => {
      const { pattern } = editSelection(before, command.selection, edit, context)
      if (pattern !== before) editPattern(loop, label, pattern, environment, gesture)
    }
    if (command.type === 'selection.edit') {
      const { edit, gesture } = command
      return apply(edit.kind === 'move' && edit.by === 0 ? 'Transpose' : LABELS[edit.kind], edit, gesture)
    }
    const clip = readClip(before, command.selection, context)
    if (clip.parts.length === 0) throw new UserError(`Slot ${loop.number} has no such lane any more.`)
    this.clipboard = clip
    if (command.type === 'selection.cut') apply('Cut', { kind: 'delete' })
  }
}
