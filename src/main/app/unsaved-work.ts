import { isDeepStrictEqual } from 'node:util'
import type { SetPatch } from '../../core/model/set/patch'
import type { KnobSet } from '../../core/model/set/set'

interface Circumstances {
  readonly hasFile: boolean
  readonly scriptRuns: boolean
}

function fieldsThatAreNotWork({ hasFile, scriptRuns }: Circumstances): string[] {
  if (hasFile) return ['selectedSlot', 'selectedClip']
  // With no file, ports and mappings are kept in the settings. A tempo that a running script sets is not the user's work.
  return ['selectedSlot', 'selectedClip', 'midi', 'mappings', ...(scriptRuns ? ['tempo'] : [])]
}

/** Whether a change would be missed if it were lost. Choosing, starting and stopping slots would not, nor where they leave the knobs. */
export function isWork(patch: SetPatch, before: KnobSet, circumstances: Circumstances): boolean {
  const ignored = [
    ...fieldsThatAreNotWork(circumstances),
    'controllers',
    'keepTurning',
    onlyFollowed(patch, before) && 'knobs',
    patch.channelsWerePlayed && 'channels',
  ]
  const changesField = Object.entries(patch.fields ?? {}).some(
    ([key, value]) => !ignored.includes(key) && !isDeepStrictEqual(value, before[key as keyof KnobSet]),
  )
  const changesSlot = patch.slots?.some(({ index, settings, pattern, otherClips }) => {
    const old = before.slots[index]!
    const { playing, entry, rank, freeGrid } = old
    const changed = {
      ...settings,
      pattern: old.pattern,
      otherClips: old.otherClips,
      playing,
      entry,
      rank,
      freeGrid,
    }
    return pattern !== undefined || otherClips !== undefined || !isDeepStrictEqual(changed, old)
  })
  return changesField || changesSlot || patch.performances !== undefined
}

/** No pinned knob has changed. Pinning one shows in `followingKnobs`. */
function onlyFollowed({ fields }: SetPatch, { knobs, followingKnobs }: KnobSet): boolean {
  return knobs.every(
    (knob, index) => followingKnobs.includes(index + 1) || isDeepStrictEqual(knob, fields?.knobs?.[index]),
  )
}
