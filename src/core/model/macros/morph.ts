// The morph is a macro over every value that either of its scenes holds. Mutes and the tempo belong to a launch.
import { assumedValue } from '../midi/assumed-value'
import { isProgramPart } from '../pattern/groups'
import { parameterOf, targetKey, type ControlTarget } from '../pattern/target'
import { declaredIn } from '../set/declared'
import type { MacroTarget } from '../set/macro'
import { macroOrder } from '../set/macro-order'
import { sceneValues, type SceneValue } from '../set/scene'
import type { KnobSet } from '../set/set'
import { MACRO_RANGE, macroNameOf, MORPH_CHANNEL } from '../sound/macro-channels'
import { macroNamed } from './edits'
import { rampsOf, rampValue, type ControlRamp } from './ramps'

/** Programs and switches change half way. */
const SWITCHES_AT = 0.5

/** The other end for a value that only one of the scenes holds. */
export type RestOf = (lone: SceneValue) => number

/** The scenes that a new morph lies between: the first two that hold values, or else any. There have to be two. */
export function firstMorph(scenes: KnobSet['scenes']): KnobSet['morph'] {
  const numbers = scenes.map((_, index) => index + 1)
  const holding = numbers.filter((number) => sceneValues(scenes[number - 1]!).length > 0)
  const [from, to] = new Set([...holding, ...numbers])
  return { from: from!, to: to! }
}

/** The values that only one of the morph's scenes holds. */
export function loneValues(set: KnobSet): SceneValue[] {
  const [from, to] = endsOf(set)
  return [...from, ...to].flatMap(([key, held]) => (from.has(key) && to.has(key) ? [] : held))
}

/**
 * The first of `candidates` that is not the scene's own value, with which the morph would move nothing. Otherwise it is
 * the control's usual one. A program has no usual value.
 */
export function chooseRest(
  { target, value }: SceneValue,
  candidates: readonly (number | undefined)[],
  set: KnobSet,
): number {
  const usual = isProgramPart(target)
    ? value
    : (parameterOf(target, declaredIn(set))?.initial ?? assumedValue(target))
  return candidates.find((each) => each !== undefined && each !== value) ?? usual
}

/** Of a macro or the morph. */
export function rampsOfChannel(set: KnobSet, channel: string, restOf: RestOf): ControlRamp[] {
  if (channel !== MORPH_CHANNEL) return rampsOf(macroNamed(set, macroNameOf(channel)!).targets, set)
  const [from, to] = endsOf(set)
  const targets = [...new Map([...from, ...to])].map(([key, held]): MacroTarget => {
    const [start, end] = [from, to].map((values) => values.get(key)?.value ?? restOf(held))
    return { target: held.target, from: start!, to: end!, curve: 0 }
  })
  return rampsOf(targets, set, SWITCHES_AT)
}

/** The set's channels. One that it does not list starts where its macro has it, so a file need only set the macro. */
export function startingChannels(set: KnobSet): Record<string, number> {
  const channels = { ...set.channels }
  const restOf: RestOf = (lone) => chooseRest(lone, [set.morphRests[targetKey(lone.target)]], set)
  for (const channel of macroOrder(set)) {
    const position = channels[channel]
    if (position === undefined) continue
    for (const ramp of rampsOfChannel(set, channel, restOf)) {
      const [target] = ramp.streams as [ControlTarget]
      if (target.kind === 'channel') channels[target.name] ??= rampValue(ramp, position / MACRO_RANGE.max)
    }
  }
  return channels
}

function endsOf({ morph, scenes }: KnobSet): [Map<string, SceneValue>, Map<string, SceneValue>] {
  const valuesOf = (number = 0): Map<string, SceneValue> =>
    new Map(sceneValues(scenes[number - 1] ?? {}).map((held) => [targetKey(held.target), held]))
  return [valuesOf(morph?.from), valuesOf(morph?.to)]
}
