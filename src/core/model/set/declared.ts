import type { Instruments } from '../sound/instruments'
import { macroChannel, MORPH_CHANNEL } from '../sound/macro-channels'
import type { ScriptParam } from '../sound/script-params'
import type { Macro } from './macro'

/** The fields of a set that say which parameters it has. */
interface Declarations {
  readonly instruments: Instruments
  readonly macros: readonly Macro[]
  readonly morph: object | null
  readonly params: readonly ScriptParam[]
}

const ofSets = new WeakMap<Declarations, Instruments>()
const ofInstruments = new WeakMap<Instruments, Map<string, Instruments>>()

/**
 * What a parameter is looked up in: the set's instruments, with its macros and its script's params. It is the same list
 * for as long as those are.
 */
export function declaredIn(set: Declarations): Instruments {
  let list = ofSets.get(set)
  if (list) return list
  const channels = macroChannelsOf(set)
  const lists = ofInstruments.get(set.instruments) ?? new Map<string, Instruments>()
  const names = channels.join('\n')
  list = lists.get(names)
  if (list?.params !== set.params)
    list = Object.assign([...set.instruments], { macroChannels: new Set(channels), params: set.params })
  ofInstruments.set(set.instruments, lists.set(names, list))
  ofSets.set(set, list)
  return list
}

/** The channels of the set's macros, and of its morph. */
export function macroChannelsOf({ macros, morph }: Pick<Declarations, 'macros' | 'morph'>): string[] {
  return [...macros.map(({ name }) => macroChannel(name)), ...(morph ? [MORPH_CHANNEL] : [])]
}

/** Whether it is the channel of one of the set's macros, or of its morph. */
export function isMacroChannel(set: Declarations, channel: string): boolean {
  return declaredIn(set).macroChannels!.has(channel)
}
