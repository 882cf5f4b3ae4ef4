import { checked, isFields } from '../../formats/json/fields'
import { macroNameSchema, macroTargetsSchema } from '../../model/set/macro'
import { sameData } from '../../util/objects'
import { messageOf, UserError } from '../../util/user-error'
import type { ApiState } from './api-state'
import type { HostFunctions } from './arguments'

/** An edit of the set costs about as much as this many notes. */
const COST_IN_NOTES = 20

/** `macro`. Its targets are written as in a set, but a channel goes by its name alone. */
export function macroFunctions({ context, scheduler }: ApiState): HostFunctions {
  function answer(givenName: unknown, given: unknown): unknown {
    const name = checked(macroNameSchema, givenName, 'name')
    const present = context.set.macros.find((macro) => macro.name === name)?.targets
    if (given === undefined)
      return present?.map((each) =>
        each.target.kind === 'channel' ? { ...each, target: each.target.name } : each,
      )
    const targets = checked(
      macroTargetsSchema,
      Array.isArray(given) ? given.map(spelledOut) : given,
      'targets',
    )
    if (!sameData(targets, present) && scheduler.spend('notes', COST_IN_NOTES))
      context.command({ type: 'macro.set', name, targets, gesture: `script macro ${name}` })
  }

  return {
    macro(name, targets) {
      try {
        return answer(name, targets)
      } catch (error) {
        throw error instanceof UserError ? new UserError(`macro: ${messageOf(error)}`) : error
      }
    },
  }
}

function spelledOut(given: unknown): unknown {
  const isByName = isFields(given) && typeof given.target === 'string'
  return isByName ? { ...given, target: { kind: 'channel', name: given.target } } : given
}
