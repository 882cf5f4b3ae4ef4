import {
  commandsOf,
  subjectOf,
  type ListedAction,
  type WindowActionId,
} from '../../core/model/contract/actions'
import { MAX_SPEED, MIN_SPEED } from '../../core/model/set/slot'
import { clamp } from '../../core/util/numbers'
import { cells } from '../grid/cells.svelte'
import { notices } from '../state/notices.svelte'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { workspace } from '../state/workspace.svelte'
import { laneSelection } from '../timeline/select/lane-selection.svelte'
import { viewport } from '../timeline/viewport.svelte'
import { learn } from '../ui/learn.svelte'
import { isTextEntry } from './key-press'
import { piano } from './piano.svelte'

const downOrUp = (index: number): number => (index === 0 ? -1 : 1)

/** The commands of the table's `window` rows. A row with several keys gets the index of the one that was pressed. */
export const WINDOW_COMMANDS: Readonly<Record<WindowActionId, (index: number) => void>> = {
  stepSpeed: (index) =>
    selection.update({ speed: clamp(selection.slot.speed * 2 ** downOrUp(index), MIN_SPEED, MAX_SPEED) }),
  quantise() {
    const { quantise } = selection.slot
    selection.update({ quantise: { ...quantise, grid: quantise.grid > 0 ? 0 : 1 / 4 } })
  },
  chooseSound: () => (workspace.dialog = 'sounds'),
  rename: () => (workspace.renamingSlot = !workspace.stage && !workspace.panelFillsWindow),
  moveUp: () => selection.moveBy(-1),
  moveDown: () => selection.moveBy(1),
  exportSlot: () => (workspace.dialog = 'exportSlot'),
  duplicateSelection: () => laneSelection.edit({ kind: 'duplicate' }),
  deleteSelection() {
    if (isTextEntry(document.activeElement)) document.execCommand('delete')
    else laneSelection.edit({ kind: 'delete' })
  },
  semitoneUp: () => laneSelection.edit({ kind: 'move', by: 0, semitones: 1 }),
  semitoneDown: () => laneSelection.edit({ kind: 'move', by: 0, semitones: -1 }),
  stretchSelection: () => laneSelection.edit({ kind: 'stretch', factor: 2 }),
  squeezeSelection: () => laneSelection.edit({ kind: 'stretch', factor: 1 / 2 }),
  reverseSelection: () => laneSelection.edit({ kind: 'reverse' }),
  flipSelection: () => laneSelection.edit({ kind: 'flip' }),
  undo: () => stepHistory('undo'),
  redo: () => stepHistory('redo'),
  selectNeighbour: (index) => selection.choose(selection.number + downOrUp(index)),
  selectLow: (index) => selection.choose(index + 1),
  selectHigh: (index) => selection.choose(index + 9),
  launchScene: (index) => session.send({ type: 'scene.launch', scene: index + 1 }),
  export: () => (workspace.dialog = 'export'),
  zoom: (index) => viewport.zoom(2 ** downOrUp(index)),
  fit: () => viewport.fit(),
  allSlots: () => (workspace.view = workspace.view === 'slot' ? 'all' : 'slot'),
  grid: () => cells.toggleView(),
  script: () => workspace.showTab('Script'),
  library: () => workspace.showTab('Library'),
  learn: () => learn.toggle(),
  stage: () => workspace.showStage(!workspace.stage),
  leave() {
    notices.dismissAll()
    const { held } = session.live.scenes
    if (held) session.send({ type: 'scene.hold', scene: held, on: false })
    else if (learn.active) learn.toggle()
    else if (workspace.stage) workspace.showStage(false)
    else if (session.live.midi.learning.length > 0) session.send({ type: 'midi.learn', targets: [] })
  },
  keys: () => (workspace.dialog = 'keys'),
  octave: (index) => piano.shiftOctave(downOrUp(index)),
}

/** Carries out an action for a key or the slot menu, on the selected slot. */
export function runAction(action: ListedAction, keyIndex = 0): void {
  if (action.window) return WINDOW_COMMANDS[action.id as WindowActionId](keyIndex)
  const subject = subjectOf(session.set, session.live.scenes)
  if (action.request) void session.request(action.request(subject))
  for (const command of commandsOf(action, subject)) session.send(command)
}

export function releaseAction({ release }: ListedAction): void {
  if (release) session.send(release(subjectOf(session.set, session.live.scenes)))
}

/** While text is being edited, Undo means the text. */
function stepHistory(type: 'undo' | 'redo'): void {
  const focused = document.activeElement
  if (!focused || !isTextEntry(focused)) {
    laneSelection.clear()
    return session.send({ type })
  }
  // The script's editor keeps a history of its own, and cancels this event when it has used it.
  const inputType = type === 'undo' ? 'historyUndo' : 'historyRedo'
  const event = new InputEvent('beforeinput', { inputType, bubbles: true, cancelable: true })
  if (focused.dispatchEvent(event)) document.execCommand(type)
}
