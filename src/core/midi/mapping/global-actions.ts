import type { Command } from '../../model/contract/commands'
import type { EngineContext } from '../../model/contract/context'
import type { GLOBAL_ACTIONS } from '../../model/set/mapping'
import { SLOT_COUNT } from '../../model/set/slot'
import { modulo } from '../../util/numbers'
import { perform, type Action } from './action'

type GlobalAction = Exclude<(typeof GLOBAL_ACTIONS)[number], 'tempo'>

const COMMANDS: Readonly<Record<GlobalAction, (context: EngineContext) => Command[]>> = {
  togglePlay: () => [{ type: 'transport.toggle' }],
  play: () => [{ type: 'transport.play' }],
  stop: () => [{ type: 'transport.stop' }],
  tap: () => [{ type: 'transport.tap' }],
  metronome: ({ set }) => [{ type: 'set.update', fields: { metronome: !set.metronome } }],
  undo: () => [{ type: 'undo' }],
  redo: () => [{ type: 'redo' }],
  panic: () => [{ type: 'panic' }],
  nextSlot: (context) => stepSlot(context, 1),
  previousSlot: (context) => stepSlot(context, -1),
  stopSlots: ({ set }) => set.slots.map((_, index) => ({ type: 'slot.stop', slot: index + 1 })),
  nextScene: (context) => stepScene(context, 1),
  previousScene: (context) => stepScene(context, -1),
  addScene: () => [{ type: 'scene.add' }],
  runScript: () => [{ type: 'script.run' }],
  stopScript: () => [{ type: 'script.stop' }],
  recordPerformance: () => [{ type: 'performance.record' }],
}

const LIGHTS: Partial<Record<GlobalAction, (context: EngineContext) => boolean>> = {
  togglePlay: ({ clock }) => clock.running,
  play: ({ clock }) => clock.running,
  stop: ({ clock }) => !clock.running,
  metronome: ({ set }) => set.metronome,
}

export function globalAction(context: EngineContext, action: GlobalAction): Action {
  const light = LIGHTS[action]
  return {
    press: () => COMMANDS[action](context).forEach((command) => perform(context, command)),
    isLit: light && (() => light(context)),
  }
}

export function sceneAction(context: EngineContext, scene: number): Action {
  return {
    press: () => perform(context, { type: 'scene.launch', scene }),
    isLit: () => latestScene(context) === scene,
  }
}

export function scriptKeyAction(context: EngineContext, number: number): Action {
  return {
    press: () => perform(context, { type: 'script.key', number, pressed: true }),
    release: () => perform(context, { type: 'script.key', number, pressed: false }),
  }
}

function stepSlot({ set }: EngineContext, step: number): Command[] {
  return [{ type: 'slot.select', slot: modulo(set.selectedSlot - 1 + step, SLOT_COUNT) + 1 }]
}

function stepScene(context: EngineContext, step: number): Command[] {
  const count = Math.max(1, context.set.scenes.length)
  const from = latestScene(context) ?? (step > 0 ? 0 : 1)
  return [{ type: 'scene.launch', scene: modulo(from - 1 + step, count) + 1 }]
}

/** The scene that is launching, or else the one that plays. */
function latestScene({ sceneStatus }: EngineContext): number | null {
  return sceneStatus.pending ?? sceneStatus.current
}
