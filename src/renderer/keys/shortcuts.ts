import type { Command } from '../../core/model/contract/commands'
import { MAX_SPEED, MIN_SPEED } from '../../core/model/set/slot'
import { clamp } from '../../core/util/numbers'
import { notices } from '../state/notices.svelte'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { workspace } from '../state/workspace.svelte'
import { viewport } from '../timeline/viewport.svelte'
import { learn } from '../ui/learn.svelte'
import { piano } from './piano.svelte'

export interface Shortcut {
  readonly chords: readonly string[]
  readonly does: string
  /** Gets the index of the chord that was pressed. */
  readonly run: (index: number) => void
  /** It goes on while the key is held. */
  readonly repeats?: boolean
}

function shortcut(chords: string, does: string, run: Shortcut['run'], repeats = false): Shortcut {
  return { chords: chords.split(' '), does, run, repeats }
}

function sends(...commands: Command[]): Shortcut['run'] {
  return (index) => session.send(commands[index]!)
}

const digits = (modifier: string): string => [...'12345678'].map((digit) => modifier + digit).join(' ')
const downOrUp = (index: number): number => (index === 0 ? -1 : 1)

function changeSpeed(index: number): void {
  selection.update({ speed: clamp(selection.slot.speed * 2 ** downOrUp(index), MIN_SPEED, MAX_SPEED) })
}

function toggleQuantise(): void {
  const { quantise } = selection.slot
  selection.update({ quantise: { ...quantise, grid: quantise.grid > 0 ? 0 : 1 / 4 } })
}

function leave(): void {
  notices.dismissAll()
  if (learn.active) learn.toggle()
  else if (workspace.stage) workspace.showStage(false)
  else if (session.live.midi.learning.length > 0) session.send({ type: 'midi.learn', targets: [] })
}

export const SHORTCUTS: Readonly<Record<string, readonly Shortcut[]>> = {
  Looping: [
    shortcut('R', 'Record, then play, then stop', sends({ type: 'slot.cycle' })),
    shortcut('Shift+R', 'Record a new take', sends({ type: 'slot.record' })),
    shortcut('O', 'Overdub', sends({ type: 'slot.overdub' })),
    shortcut('C', 'Capture what was just played', sends({ type: 'slot.capture' })),
    shortcut('P', 'Play or stop the slot', sends({ type: 'slot.toggle' })),
    shortcut('M', 'Mute', () => selection.update({ muted: !selection.slot.muted })),
    shortcut('Shift+M', 'Solo', () => selection.update({ solo: !selection.slot.solo })),
    shortcut(', .', 'Half or double speed', changeSpeed),
    shortcut('[ ]', 'Halve or double the loop', sends({ type: 'slot.halve' }, { type: 'slot.double' })),
    shortcut('\\', 'Reverse', () =>
      selection.update({ direction: selection.slot.direction === 'reverse' ? 'forward' : 'reverse' }),
    ),
    shortcut('Q', 'Quantise to sixteenths', toggleQuantise),
    shortcut('Shift+Delete', 'Clear the slot', sends({ type: 'slot.clear' })),
    shortcut('Ctrl+Z', 'Undo', sends({ type: 'undo' })),
    shortcut('Ctrl+Shift+Z', 'Redo', sends({ type: 'redo' })),
  ],
  Transport: [
    shortcut('Space', 'Play or stop', sends({ type: 'transport.toggle' })),
    shortcut('B', 'Tap the tempo', sends({ type: 'transport.tap' })),
    shortcut('N', 'Click on or off', () =>
      session.send({ type: 'set.update', fields: { metronome: !session.set.metronome } }),
    ),
    shortcut('Shift+P', 'Record a performance', sends({ type: 'performance.record' })),
    shortcut('Shift+Esc', 'Panic', sends({ type: 'panic' })),
  ],
  'Slots and scenes': [
    shortcut(
      'Up Down',
      'Select a slot',
      (index) => selection.choose(selection.number + downOrUp(index)),
      true,
    ),
    shortcut(digits(''), 'Slots 1 to 8', (index) => selection.choose(index + 1)),
    shortcut(digits('Shift+'), 'Slots 9 to 16', (index) => selection.choose(index + 9)),
    shortcut('Alt+Up Alt+Down', 'Move the slot', (index) => selection.moveBy(downOrUp(index))),
    shortcut('Ctrl+D', 'Duplicate the slot', sends({ type: 'slot.duplicate' })),
    shortcut(
      'F2',
      'Rename the slot',
      () => (workspace.renamingSlot = !workspace.stage && !workspace.panelFillsWindow),
    ),
    shortcut(digits('Alt+'), 'Launch a scene', (index) =>
      session.send({ type: 'scene.launch', scene: index + 1 }),
    ),
    shortcut('Shift+N', 'Add a scene', sends({ type: 'scene.add' })),
  ],
  Piano: [shortcut('Z X', 'Octave down or up', (index) => piano.shiftOctave(downOrUp(index)))],
  Window: [
    shortcut('− =', 'Zoom out or in', (index) => viewport.zoom(2 ** downOrUp(index)), true),
    shortcut('0', 'Fit the loop', () => viewport.fit()),
    shortcut(
      'I',
      'This slot or all slots',
      () => (workspace.view = workspace.view === 'slot' ? 'all' : 'slot'),
    ),
    shortcut('L', 'Learn mode', () => learn.toggle()),
    shortcut('V', 'Stage view', () => workspace.showStage(!workspace.stage)),
    shortcut('Esc', 'Leave them; dismiss notices', leave),
    shortcut('?', 'This sheet', () => (workspace.dialog = 'keys')),
  ],
}
