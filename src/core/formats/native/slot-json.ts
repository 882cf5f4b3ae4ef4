import { z } from 'zod'
import type { Pattern } from '../../model/pattern/pattern'
import {
  EMPTY_SLOT,
  SLOT_COUNT,
  slotNumberSchema,
  slotSettingsSchema,
  slotStateSchema,
  type SlotData,
} from '../../model/set/slot'
import { checked, fieldsAt, isFields, listAt, problem } from '../json/fields'
import { checkLaneCount } from '../limits'
import { sameData } from '../../util/objects'
import { patternToJson, readPattern } from './pattern-json'

const slotSchema = slotSettingsSchema.extend({
  ...slotStateSchema.shape,
  slot: slotNumberSchema,
  playing: z.boolean(),
})
const PORT_DEFAULTS = { port: '', midiChannel: null }

/** A pattern in beats needs a synced slot. */
export function defaultSync(pattern: Pattern | null): number {
  return pattern?.unit === 'beats' ? 1 : 0
}

/** Untouched slots are left out. */
export function slotsToJson(slots: readonly SlotData[]): object[] {
  checkLaneCount(countLanes(slots))
  return slots.flatMap((slot, index) => {
    const { pattern, ...settings } = slot
    if (!pattern && sameData(slot, EMPTY_SLOT)) return []
    return [{ slot: index + 1, ...settings, pattern: pattern && patternToJson(pattern) }]
  })
}

export function readSlots(value: unknown): SlotData[] {
  const slots = Array.from({ length: SLOT_COUNT }, () => EMPTY_SLOT)
  let previous = 0
  for (const [index, item] of listAt(value, 'slots').entries()) {
    const place = `slots[${index}]`
    const { slot: number, ...slot } = readSlot(item, place, previous + 1)
    if (slots[number - 1] !== EMPTY_SLOT) throw problem(place, `is slot ${number}, which is already listed`)
    slots[number - 1] = slot
    checkLaneCount(countLanes(slots))
    previous = number
  }
  return slots
}

function readSlot(value: unknown, place: string, nextNumber: number): SlotData & { slot: number } {
  const { pattern: rawPattern = null, ...fields } = fieldsAt(value, place)
  const pattern = rawPattern === null ? null : readPattern(rawPattern, `${place}.pattern`)
  // These defaults depend on the neighbouring values, so the schema cannot hold them.
  const { destination } = fields
  if (isFields(destination))
    fields.destination = {
      ...(destination.kind === 'port' ? PORT_DEFAULTS : EMPTY_SLOT.destination),
      ...destination,
    }
  const defaults = { slot: nextNumber, sync: defaultSync(pattern), playing: pattern !== null }
  const slot = checked(slotSchema, { ...defaults, ...fields }, place)
  if (pattern && slot.sync > 0 !== (pattern.unit === 'beats'))
    throw problem(
      `${place}.sync`,
      `must be ${slot.sync > 0 ? '0' : 'above 0'} for a pattern in ${pattern.unit}`,
    )
  return { ...slot, pattern }
}

function countLanes(slots: readonly SlotData[]): number {
  return slots.reduce((sum, slot) => sum + (slot.pattern?.lanes.length ?? 0), 0)
}
