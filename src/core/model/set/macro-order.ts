// Which macro moves which. The morph counts as a macro, whose targets are the values of its two scenes.
import { UserError } from '../../util/user-error'
import type { ControlTarget } from '../pattern/target'
import { macroChannel, macroNameOf, MORPH_CHANNEL } from '../sound/macro-channels'
import { sceneLabel, sceneValues } from './scene'
import type { SetFields } from './set'
import { macroChannelsOf } from './declared'

type MacroFields = Pick<SetFields, 'macros' | 'morph' | 'scenes'>

/** What a channel moves directly. Nothing, unless it is a macro or the morph. */
export function targetsOfChannel({ macros, morph, scenes }: MacroFields, channel: string): ControlTarget[] {
  const moved =
    channel === MORPH_CHANNEL && morph
      ? [morph.from, morph.to].flatMap((number) => sceneValues(scenes[number - 1] ?? {}))
      : (macros.find(({ name }) => macroChannel(name) === channel)?.targets ?? [])
  return moved.map(({ target }) => target)
}

/** The target itself, and all that it moves, directly or through other macros. */
export function targetsReached(set: MacroFields, target: ControlTarget): ControlTarget[] {
  const [reached, seen] = [[target], new Set<string>()]
  for (const each of reached) {
    if (each.kind !== 'channel' || seen.has(each.name)) continue
    seen.add(each.name)
    reached.push(...targetsOfChannel(set, each.name))
  }
  return reached
}

export function channelsReached(set: MacroFields, name: string): string[] {
  return targetsReached(set, { kind: 'channel', name }).flatMap((each) =>
    each.kind === 'channel' ? each.name : [],
  )
}

/** The channels of the macros and the morph, each before those that it moves. Throws if one would move itself. */
export function macroOrder(set: MacroFields): string[] {
  const channels = macroChannelsOf(set)
  const finished = new Set<string>()
  const visit = (channel: string, path: readonly string[]): void => {
    if (path.includes(channel)) throw cycleError(set, path.slice(path.indexOf(channel)))
    if (finished.has(channel)) return
    for (const target of targetsOfChannel(set, channel))
      if (target.kind === 'channel' && channels.includes(target.name)) visit(target.name, [...path, channel])
    finished.add(channel)
  }
  for (const channel of channels) visit(channel, [])
  return [...finished].reverse()
}

function cycleError({ morph, scenes }: MacroFields, cycle: readonly string[]): UserError {
  const describe = (channel: string): string =>
    channel === MORPH_CHANNEL
      ? `morph from “${sceneLabel(scenes, morph!.from)}” to “${sceneLabel(scenes, morph!.to)}”`
      : `macro “${macroNameOf(channel)}”`
  const [first, ...others] = cycle.map(describe)
  const way = others.length > 0 ? `, through the ${others.join(' and the ')}` : ''
  const cause = cycle.join() === MORPH_CHANNEL ? `, since one of those scenes holds ${MORPH_CHANNEL}` : ''
  return new UserError(`The ${first} would move itself${way}${cause}.`)
}
