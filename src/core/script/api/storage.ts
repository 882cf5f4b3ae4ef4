import type { Json } from '../../util/objects'
import { LIMITS } from '../../util/limits'
import { UserError } from '../../util/user-error'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

const MAX_BYTES = 8 * 1024 * 1024
const MAX_NAMES = 1000
/** Leaves room for the levels of the set's file that lie around the data. */
const MAX_NESTING = LIMITS.nesting - 8

/** Reads JSON from the script that may end up in the set's file. */
export function parseData(fn: string, name: string, text: unknown): Json {
  const data = JSON.parse(String(text)) as Json
  if (isDeeperThan(data, MAX_NESTING))
    throw new UserError(`${fn}: ${name} may be nested ${MAX_NESTING} deep, and no more`)
  return data
}

function isDeeperThan(data: Json, levels: number): boolean {
  if (typeof data !== 'object' || data === null) return false
  return levels === 0 || Object.values(data).some((child) => isDeeperThan(child, levels - 1))
}

export function storageFunctions({ context, scheduler }: ApiState): HostFunctions {
  const sizes = new WeakMap<object, number>()
  const sizeOf = (data: Json): number => {
    if (typeof data !== 'object' || data === null) return String(data).length
    if (!sizes.has(data)) sizes.set(data, JSON.stringify(data).length)
    return sizes.get(data)!
  }
  return {
    'tab.save'(text, givenName) {
      const name = check('tab.save').name('name', givenName)
      const storage = { ...context.set.storage, [name]: parseData('tab.save', 'data', text) }
      const saved = Object.values(storage)
      if (saved.length > MAX_NAMES || saved.reduce<number>((sum, data) => sum + sizeOf(data), 0) > MAX_BYTES)
        throw new UserError(
          `tab.save: a set keeps ${MAX_BYTES / 2 ** 20} MB under ${MAX_NAMES} names, and '${name}' does not fit`,
        )
      if (scheduler.spend('notes', 1 + saved.length / 10)) context.updateSet({ storage })
    },
    'tab.load'(givenName) {
      const name = check('tab.load').name('name', givenName)
      return Object.hasOwn(context.set.storage, name) ? context.set.storage[name] : null
    },
  }
}
