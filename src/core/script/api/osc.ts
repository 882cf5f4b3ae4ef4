import { fitsOscLimits, isOscAddress, OSC_LIMITS, type OscValue } from '../../model/osc'
import { UserError } from '../../util/user-error'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

export function oscFunctions({ context, scheduler }: ApiState): HostFunctions {
  const checks = check('osc.send')

  function valueOf(arg: unknown, index: number): OscValue {
    if (arg === null || typeof arg === 'number' || typeof arg === 'boolean') return arg
    if (typeof arg === 'string' && !arg.includes('\0')) return arg
    return checks.refuse(`args[${index}]`, 'a number, a text, true, false or null', arg)
  }

  return {
    'osc.send'(address, given = []) {
      if (typeof address !== 'string' || !isOscAddress(address))
        return checks.refuse('path', "an address such as '/level'", address)
      const args = Array.isArray(given) ? given.map(valueOf) : checks.refuse('args', 'an array', given)
      if (!fitsOscLimits(args))
        throw new UserError(
          `osc.send: args may hold ${OSC_LIMITS.args} values and ${OSC_LIMITS.characters} characters`,
        )
      if (scheduler.spend('notes')) context.sendOsc({ address, args })
    },
  }
}
