// Which slots' notes the triggered lanes of a pattern wait for.
import { mapOrKeep } from '../../util/objects'
import type { Lane, Pattern, Trigger } from '../pattern/pattern'
import { parameterOf } from '../pattern/target'
import { isKit } from '../sound/instruments'
import { instrumentOfSlot } from './instrument-use'
import type { KnobSet } from './set'

/** Those that it names, which leaves out its own. */
export function triggerSlotsOf({ lanes }: Pattern): number[] {
  return lanes.flatMap(({ settings }) => settings.trigger?.slot ?? [])
}

/** It is the same pattern if no trigger changes. */
export function withTriggerSlots(
  pattern: Pattern,
  slotFor: (trigger: Trigger, lane: Lane) => number | null,
): Pattern {
  const lanes = mapOrKeep(pattern.lanes, (lane) => {
    const { trigger } = lane.settings
    const slot = trigger && slotFor(trigger, lane)
    return trigger && slot !== trigger.slot
      ? { ...lane, settings: { ...lane.settings, trigger: { ...trigger, slot } } }
      : lane
  })
  return lanes === pattern.lanes ? pattern : { ...pattern, lanes }
}

/**
 * A gesture from the library cannot know this set's slots. One that waits for a certain key listens to the drums, and
 * any other to the instrument that it turns. `own` is the slot that the player put it in, if they chose one.
 */
export function withTriggersFound(set: KnobSet, gesture: Pattern, own?: number): Pattern {
  const candidates = [own ?? [], set.selectedSlot, set.slots.map((_, index) => index + 1)].flat()
  return withTriggerSlots(gesture, ({ pitch }, lane) => {
    const turned = lane.kind === 'control' ? parameterOf(lane.target, set.instruments)?.group : undefined
    const suits = (number: number): boolean => {
      const instrument = instrumentOfSlot(set, number)
      return instrument !== undefined && (pitch === null ? instrument.id === turned : isKit(instrument))
    }
    const playsIt = (number: number): boolean =>
      (set.slots[number - 1]!.pattern?.lanes ?? []).some(
        (each) => each.kind === 'notes' && each.pitches.some((played) => played === (pitch ?? played)),
      )
    const found =
      candidates.filter(suits).find(playsIt) ??
      (pitch === null ? undefined : candidates.find(playsIt)) ??
      own ??
      candidates.find(suits) ??
      set.selectedSlot
    return found === own ? null : found
  })
}
