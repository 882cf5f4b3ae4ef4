import type { EngineContext } from '../../model/contract/context'
import { statusOfClip, type SlotPhase } from '../../model/contract/state'
import type { PadState } from '../../model/set/light'
import type { MappingTarget } from '../../model/set/mapping'
import { perform, type Button } from './button'

const STATE_IN_PHASE: Readonly<Record<SlotPhase, PadState>> = {
  empty: 'empty',
  armed: 'armed',
  recording: 'recording',
  closing: 'queued',
  starting: 'queued',
  playing: 'playing',
  overdubbing: 'overdubbing',
  stopping: 'stopping',
  ready: 'playing',
  stopped: 'stopped',
}

export function clipPad(context: EngineContext, target: Extract<MappingTarget, { kind: 'clip' }>): Button {
  const { clip, action } = target
  const slotNow = (): number => target.slot ?? context.set.selectedSlot
  const state = (): PadState => {
    const { settings, status } = context.slot(slotNow())
    return STATE_IN_PHASE[statusOfClip(settings, status, clip).phase]
  }
  if (action !== 'fill') {
    const type = action === 'delete' ? 'clip.delete' : 'clip.launch'
    return { state, press: () => perform(context, { type, slot: slotNow(), clip }) }
  }
  // Another slot may be selected while the pad is down.
  let heldSlot: number | undefined
  const hold = (on: boolean): void => {
    const slot = heldSlot ?? slotNow()
    heldSlot = on ? slot : undefined
    perform(context, { type: 'clip.hold', slot, clip, on })
  }
  return { state, press: () => hold(true), release: () => hold(false), tap: () => hold(!heldSlot) }
}

/** As an empty clip's pad records, so the first pad that has no scene stores one. */
export function scenePad(
  context: EngineContext,
  { scene, action }: Extract<MappingTarget, { kind: 'scene' }>,
): Button {
  const state = (): PadState => {
    const { current, pending, held } = context.sceneStatus
    if (scene > context.set.scenes.length) return 'empty'
    if (scene === pending) return 'queued'
    if (scene === held) return 'recording'
    if (scene !== current) return 'stopped'
    return pending === null ? 'playing' : 'stopping'
  }
  if (action === 'delete') return { state, press: () => perform(context, { type: 'scene.delete', scene }) }
  return {
    state,
    press() {
      if (scene === context.set.scenes.length + 1) perform(context, { type: 'scene.add', changes: true })
      else if (action === 'store') perform(context, { type: 'scene.store', scene, changes: true })
      else perform(context, { type: 'scene.launch', scene })
      if (state() !== 'empty') perform(context, { type: 'scene.hold', scene, on: true })
    },
    release() {
      if (context.sceneStatus.held === scene) perform(context, { type: 'scene.hold', scene, on: false })
    },
  }
}
