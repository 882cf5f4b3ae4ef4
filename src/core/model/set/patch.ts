import { laneKey, type Lane, type Pattern } from '../pattern/pattern'
import type { Performance } from '../events/performance'
import { cellOf, clipAt, type Cell } from './clips'
import { applyColumnsPatch, diffColumns, type ColumnsPatch } from './columns-patch'
import type { KnobSet } from './set'
import type { ClipData, SlotData } from './slot'

/** The members of a list in their new order; one without `change` is as it was. */
type ListPatch<Item> = { readonly key: string; readonly change?: ColumnsPatch<Item> }[]

/** A pattern as it differs from the one that was in its place, or else the cell in which it was. */
type PatternPatch = (Omit<Pattern, 'lanes'> & { readonly lanes: ListPatch<Lane> }) | { readonly from: Cell }

type ClipPatch = Omit<ClipData, 'pattern'> & { readonly pattern?: PatternPatch }

interface SlotPatch {
  readonly index: number
  readonly settings: Omit<SlotData, 'pattern' | 'otherClips'>
  /** Absent when it has not changed, as is a clip's. */
  readonly pattern?: PatternPatch | null
  /** Only those that have changed. Null for one that has gone. */
  readonly otherClips?: Readonly<Record<number, ClipPatch | null>>
}

/** What changed between two versions of a set. Its size follows the change, not the set. */
export interface SetPatch {
  readonly fields?: Partial<Omit<KnobSet, 'slots' | 'performances'>>
  readonly slots?: readonly SlotPatch[]
  readonly performances?: ListPatch<Performance>
  /** Only loops and the script changed `channels`. */
  readonly channelsWerePlayed?: boolean
}

const performanceKey = (performance: Performance): string => String(performance.id)

export function diffSets(before: KnobSet, after: KnobSet): SetPatch | undefined {
  if (before === after) return undefined
  const { slots, performances, ...fields } = after
  const changedFields = Object.entries(fields).filter(
    ([key, value]) => value !== before[key as keyof KnobSet],
  )
  const changedSlots = slots.flatMap((slot, index) =>
    slot === before.slots[index] ? [] : [diffSlots(index, before, slot)],
  )
  const patch: SetPatch = {
    ...(changedFields.length > 0 && { fields: Object.fromEntries(changedFields) }),
    ...(changedSlots.length > 0 && { slots: changedSlots }),
    ...(performances !== before.performances && {
      performances: diffLists(before.performances, performances, performanceKey),
    }),
  }
  return Object.keys(patch).length > 0 ? patch : undefined
}

/** Whatever the patch leaves alone keeps its identity, so caches keyed on lanes stay valid. */
export function applyPatch(set: KnobSet, patch: SetPatch): KnobSet {
  const slots = patch.slots ? [...set.slots] : undefined
  for (const change of patch.slots ?? []) slots![change.index] = patchSlot(set, change)
  const performances = patch.performances && patchList(set.performances, patch.performances, performanceKey)
  return {
    ...set,
    ...patch.fields,
    slots: slots ?? set.slots,
    performances: performances ?? set.performances,
  }
}

/** The patch for a program that knows nothing of clips, and so has to be sent a slot's pattern when that is swapped. */
export function withPatternsSpeltOut(patch: SetPatch, before: KnobSet): SetPatch {
  const slots = patch.slots?.map((slot) => {
    if (!slot.pattern || !('from' in slot.pattern)) return slot
    const pattern = patchPattern(before, null, slot.pattern)!
    return { ...slot, pattern: diffLanes(before.slots[slot.index]!.pattern, pattern) }
  })
  return slots ? { ...patch, slots } : patch
}

function diffSlots(index: number, set: KnobSet, { pattern, otherClips, ...settings }: SlotData): SlotPatch {
  const before = set.slots[index]!
  const clips = Object.keys({ ...before.otherClips, ...otherClips }).flatMap(
    (key): [string, ClipPatch | null][] => {
      const [old, clip] = [before.otherClips[Number(key)], otherClips[Number(key)]]
      if (!clip) return [[key, null]]
      const { pattern: own, ...fields } = clip
      if (own === old?.pattern) return clip === old ? [] : [[key, fields]]
      return [[key, { ...fields, pattern: diffPatterns(set, old?.pattern, own!) }]]
    },
  )
  return {
    index,
    settings,
    ...(pattern !== before.pattern && { pattern: pattern && diffPatterns(set, before.pattern, pattern) }),
    ...(clips.length > 0 && { otherClips: Object.fromEntries(clips) }),
  }
}

function patchSlot(set: KnobSet, { index, settings, pattern, otherClips: changes }: SlotPatch): SlotData {
  const before = set.slots[index]!
  const otherClips: Record<number, ClipData> = changes ? { ...before.otherClips } : before.otherClips
  for (const [key, change] of Object.entries(changes ?? {})) {
    const clip = Number(key)
    if (!change) delete otherClips[clip]
    else
      otherClips[clip] = { ...change, pattern: patchPattern(set, otherClips[clip]?.pattern, change.pattern) }
  }
  return { ...settings, pattern: patchPattern(set, before.pattern, pattern), otherClips }
}

/** A clip that was launched, copied or moved is not sent again. */
function diffPatterns(set: KnobSet, before: Pattern | null | undefined, after: Pattern): PatternPatch {
  const from = cellOf(set.slots, after)
  return from ? { from } : diffLanes(before, after)
}

function diffLanes(before: Pattern | null | undefined, after: Pattern): PatternPatch {
  return { ...after, lanes: diffLists(before?.lanes ?? [], after.lanes, laneKey) }
}

function patchPattern(
  set: KnobSet,
  before: Pattern | null | undefined,
  patch: PatternPatch | null | undefined,
): Pattern | null {
  if (!patch) return patch === null ? null : (before ?? null)
  if ('from' in patch) return clipAt(set.slots[patch.from.slot - 1]!, patch.from.clip).pattern
  return { ...patch, lanes: patchList(before?.lanes ?? [], patch.lanes, laneKey) }
}

function diffLists<Item extends object>(
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => string,
): ListPatch<Item> {
  const known = new Map(before.map((item) => [keyOf(item), item]))
  return after.map((item) => {
    const key = keyOf(item)
    return item === known.get(key) ? { key } : { key, change: diffColumns(known.get(key), item) }
  })
}

function patchList<Item extends object>(
  before: readonly Item[],
  patch: ListPatch<Item>,
  keyOf: (item: Item) => string,
): Item[] {
  const known = new Map(before.map((item) => [keyOf(item), item]))
  return patch.map(({ key, change }) =>
    change ? applyColumnsPatch(known.get(key), change) : known.get(key)!,
  )
}
