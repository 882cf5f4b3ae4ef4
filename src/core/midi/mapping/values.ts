import { actionOf, isActionTarget, type ActionTarget } from '../../model/contract/actions'
import type { EngineContext, Origin } from '../../model/contract/context'
import { firstMorph } from '../../model/macros/morph'
import { declaredIn } from '../../model/set/declared'
import type { MappingTarget } from '../../model/set/mapping'
import { assumedValue } from '../../model/midi/assumed-value'
import type { Instruments } from '../../model/sound/instruments'
import { MORPH_CHANNEL } from '../../model/sound/macro-channels'
import { liveSubject, perform } from './button'
import { mappingTargetKey } from './targets'

/** Moves of a knob with no longer pause than this are one step to undo. */
const ONE_MOVE_SECONDS = 1

/** Reads and sets the targets that have a value. */
export class TargetValues {
  /** By `mappingTargetKey`, so that two knobs turned together are a step each. */
  private readonly moves = new Map<string, { readonly id: number; readonly time: number }>()

  constructor(private readonly context: EngineContext) {}

  get instruments(): Instruments {
    return declaredIn(this.context.set)
  }

  get(target: MappingTarget, origin: Origin): number {
    const { context } = this
    switch (target.kind) {
      case 'channel':
        return context.channelValue(target.name)
      case 'midi':
        return context.hands.valueOf(origin, target.control) ?? assumedValue(target.control)
      default:
        return isActionTarget(target) ? (actionOf(target).value?.get(liveSubject(context, target)) ?? 0) : 0
    }
  }

  set(target: MappingTarget, value: number, { hand, midiChannel }: Origin, time: number): void {
    const { context } = this
    switch (target.kind) {
      case 'channel':
        return context.hands.play(hand, { type: 'control', target, value }, time, midiChannel)
      case 'midi':
        return context.hands.play(hand, { type: 'control', target: target.control, value }, time, midiChannel)
      default:
        if (isActionTarget(target)) this.turn(target, value, time)
    }
  }

  /** Call it before a value is worked out. A morph fader that is moved switches the morph on, with no need of the window. */
  prepare(target: MappingTarget): void {
    const { morph, scenes } = this.context.set
    if (morph || target.kind !== 'channel' || target.name !== MORPH_CHANNEL || scenes.length < 2) return
    perform(this.context, { type: 'scene.morph', morph: firstMorph(scenes) })
  }

  private turn(target: ActionTarget, value: number, time: number): void {
    const key = mappingTargetKey(target)
    const last = this.moves.get(key) ?? { id: 0, time }
    const id = time - last.time > ONE_MOVE_SECONDS ? last.id + 1 : last.id
    this.moves.set(key, { id, time })
    const gesture = `${key} ${id}`
    perform(this.context, actionOf(target).value!.set(liveSubject(this.context, target), value, gesture))
  }
}
