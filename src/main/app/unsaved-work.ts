import { isDeepStrictEqual } from 'node:util'
import { clipAt, clipFieldsOf, clipNumbers, patternsOf, slotFieldsOf } from '../../core/model/set/clips'
import { applyPatch, type SetPatch } from '../../core/model/set/patch'
import { muteInScene, type SceneSettings } from '../../core/model/set/scene'
import type { KnobSet } from '../../core/model/set/set'
import type { SlotData } from '../../core/model/set/slot'
import { sameItems } from '../../core/util/objects'

interface Circumstances {
  readonly hasFile: boolean
  readonly scriptRuns: boolean
}

function fieldsThatAreNotWork({ hasFile, scriptRuns }: Circumstances): string[] {
  if (hasFile) return ['selectedSlot', 'selectedClip']
  // With no file, ports and mappings are kept in the settings. A tempo that a running script sets is not the user's work.
  return ['selectedSlot', 'selectedClip', 'midi', 'mappings', ...(scriptRuns ? ['tempo'] : [])]
}

/** Whether a change would be missed if it were lost. Choosing, starting and stopping clips would not, nor where they leave the knobs. */
export function isWork(patch: SetPatch, before: KnobSet, circumstances: Circumstances): boolean {
  const start = patch.fields?.songStart ?? before.songStart
  const ignored = [
    ...fieldsThatAreNotWork(circumstances),
    'controllers',
    'layerCentres',
    'morphRests',
    'params',
    'keepTurning',
    'followsSong',
    'songStart',
    start.tempo !== undefined && 'tempo',
    onlyFollowed(patch, before) && 'knobs',
    patch.channelsWerePlayed && 'channels',
  ]
  const changesField = Object.entries(patch.fields ?? {}).some(
    ([key, value]) => !ignored.includes(key) && !isDeepStrictEqual(value, before[key as keyof KnobSet]),
  )
  const after = patch.slots && applyPatch(before, patch)
  const changesSlot = after?.slots.some((slot, index) => {
    const old = before.slots[index]!
    return isEdited(old, muteInScene(start, index + 1) === undefined ? slot : { ...slot, muted: old.muted })
  })
  return (
    changesField ||
    changesSlot ||
    movesOwnSetting(before.songStart, start) ||
    patch.performances !== undefined
  )
}

/** Once a scene has changed the tempo or a mute, it is the song's start that shows whether a hand has. */
function movesOwnSetting(before: SceneSettings, after: SceneSettings): boolean {
  const hasNewTempo = before.tempo !== undefined && before.tempo !== after.tempo
  return hasNewTempo || (before.mutes ?? []).some(({ slot, muted }) => muteInScene(after, slot) !== muted)
}

function isEdited(before: SlotData, after: SlotData): boolean {
  if (before === after) return false
  if (!sameItems(patternsOf(before), patternsOf(after))) return true
  // The sync changes by itself when a free clip follows a synced one.
  const choicesIn = (slot: SlotData): unknown => [
    { ...slotFieldsOf(slot), playing: false, rank: 0, clip: 0, otherClips: null },
    [...clipNumbers(slot), ...(before.clip === after.clip ? [slot.clip] : [])].map((clip) => [
      clip,
      { ...clipFieldsOf(clipAt(slot, clip)), pattern: null, entry: 0, freeGrid: 0 },
    ]),
  ]
  return !isDeepStrictEqual(
    choicesIn(before),
    choicesIn(before.clip === after.clip ? after : { ...after, sync: before.sync }),
  )
}

/** No pinned knob has changed. Pinning one shows in `followingKnobs`. */
function onlyFollowed({ fields }: SetPatch, { knobs, followingKnobs }: KnobSet): boolean {
  return knobs.every(
    (knob, index) => followingKnobs.includes(index + 1) || isDeepStrictEqual(knob, fields?.knobs?.[index]),
  )
}
