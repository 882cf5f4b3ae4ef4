import type { MenuAction } from '../../preload/api'
import { isTextEntry } from '../keys/focus'
import { session } from '../state/session.svelte'
import { workspace } from '../state/workspace.svelte'

/** Carries out an item of the native menu. */
export function runMenuAction(action: MenuAction): void {
  if (action === 'undo' || action === 'redo') stepHistory(action)
  else if (action === 'stage') workspace.showStage(!workspace.stage)
  else if (action === 'library') workspace.showTab('Library')
  else if (action === 'script') workspace.showTab('Script')
  else workspace.dialog = action
}

/** While text is being edited, Undo means the text. */
function stepHistory(type: 'undo' | 'redo'): void {
  const focused = document.activeElement
  if (!focused || !isTextEntry(focused)) return session.send({ type })
  // The script's editor keeps a history of its own, and takes this event.
  const inputType = type === 'undo' ? 'historyUndo' : 'historyRedo'
  const event = new InputEvent('beforeinput', { inputType, bubbles: true, cancelable: true })
  if (focused.dispatchEvent(event)) document.execCommand(type)
}
