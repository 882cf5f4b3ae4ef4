import { isDeepStrictEqual } from 'node:util'
import type { SetPatch } from '../../core/set/patch'
import type { KnobSet } from '../../core/set/set'

/**
 * Whether a change would be missed if it were lost. Choosing, starting and stopping slots would not. Nor would the
 * ports and mappings of a set that has no file, since the settings keep those.
 */
export function isWork(patch: SetPatch, before: KnobSet, hasFile: boolean): boolean {
  const ignored = hasFile ? ['selectedSlot'] : ['selectedSlot', 'midi', 'mappings']
  const changesField = Object.entries(patch.fields ?? {}).some(
    ([key, value]) => !ignored.includes(key) && !isDeepStrictEqual(value, before[key as keyof KnobSet]),
  )
  const changesSlot = patch.slots?.some(({ index, settings, pattern }) => {
    const old = before.slots[index]!
    const changed = { ...settings, pattern: old.pattern, playing: old.playing }
    return pattern !== undefined || !isDeepStrictEqual(changed, old)
  })
  return changesField || changesSlot || patch.performances !== undefined
}
