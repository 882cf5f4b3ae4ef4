import { laneKey, type Lane, type Pattern } from '../pattern/pattern'
import type { Performance } from '../events/performance'
import { applyColumnsPatch, diffColumns, type ColumnsPatch } from './columns-patch'
import type { KnobSet } from './set'
import type { SlotData } from './slot'

/** The members of a list in their new order; one without `change` is as it was. */
type ListPatch<Item> = { readonly key: string; readonly change?: ColumnsPatch<Item> }[]

interface SlotPatch {
  readonly index: number
  readonly settings: Omit<SlotData, 'pattern'>
  /** Absent when it has not changed. */
  readonly pattern?: (Omit<Pattern, 'lanes'> & { readonly lanes: ListPatch<Lane> }) | null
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
    slot === before.slots[index] ? [] : [diffSlots(index, before.slots[index]!, slot)],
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
  for (const change of patch.slots ?? []) slots![change.index] = patchSlot(set.slots[change.index]!, change)
  const performances = patch.performances && patchList(set.performances, patch.performances, performanceKey)
  return {
    ...set,
    ...patch.fields,
    slots: slots ?? set.slots,
    performances: performances ?? set.performances,
  }
}

function diffSlots(index: number, before: SlotData, { pattern, ...settings }: SlotData): SlotPatch {
  if (pattern === before.pattern) return { index, settings }
  const lanesBefore = before.pattern?.lanes ?? []
  return {
    index,
    settings,
    pattern: pattern && { ...pattern, lanes: diffLists(lanesBefore, pattern.lanes, laneKey) },
  }
}

function patchSlot(slot: SlotData, { settings, pattern }: SlotPatch): SlotData {
  if (pattern === undefined) return { ...settings, pattern: slot.pattern }
  const lanesBefore = slot.pattern?.lanes ?? []
  return {
    ...settings,
    pattern: pattern && { ...pattern, lanes: patchList(lanesBefore, pattern.lanes, laneKey) },
  }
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
