import { z } from 'zod'
import type { Pattern } from '../../model/pattern/pattern'
import { clipAt, clipFieldsOf, clipNumbers, patternsOf, slotFieldsOf, syncFor } from '../../model/set/clips'
import {
  CLIP_COUNT,
  clipNumberSchema,
  EMPTY_SLOT,
  SLOT_COUNT,
  slotNumberSchema,
  slotSettingsSchema,
  slotStateSchema,
  type ClipData,
  type SlotData,
} from '../../model/set/slot'
import { checked, fieldsAt, isFields, listAt, problem } from '../json/fields'
import { checkLaneCount } from '../limits'
import { sameData, withoutUndefined } from '../../util/objects'
import { patternToJson, readPattern } from './pattern-json'

const slotSchema = slotSettingsSchema.extend({
  ...slotStateSchema.shape,
  slot: slotNumberSchema,
  playing: z.boolean(),
})
/** In a file, a clip's name is just `name`. */
const clipSchema = slotSchema.pick({
  name: true,
  speed: true,
  direction: true,
  transpose: true,
  quantise: true,
  closeSeam: true,
  entry: true,
  freeGrid: true,
  serial: true,
})
const PORT_DEFAULTS = { port: '', midiChannel: null }

/** A pattern in beats needs a synced slot. */
export function defaultSync(pattern: Pattern | null): number {
  return pattern?.unit === 'beats' ? 1 : 0
}

/** Untouched slots are left out. */
export function slotsToJson(slots: readonly SlotData[]): object[] {
  checkLaneCount(countLanes(slots))
  return slots.flatMap((slot, index): object[] => {
    if (!slot.pattern && sameData(slot, EMPTY_SLOT)) return []
    const { pattern, otherClips, ...settings } = slot
    if (slot.clip === 1 && Object.keys(otherClips).length === 0)
      return [{ slot: index + 1, ...settings, pattern: pattern && patternToJson(pattern) }]
    const clips = Array.from({ length: clipNumbers(slot).at(-1) ?? 0 }, (_, at) =>
      clipToJson(clipAt(slot, at + 1)),
    )
    return [{ slot: index + 1, ...(pattern ? slotFieldsOf(settings) : settings), clips }]
  })
}

function clipToJson(clip: ClipData): object | null {
  const { clipName, pattern, ...settings } = clipFieldsOf(clip)
  return pattern ? { name: clipName, ...settings, pattern: patternToJson(pattern) } : null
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
  const { pattern: rawPattern = null, clips: rawClips = [], ...fields } = fieldsAt(value, place)
  const shared = withoutUndefined(clipFieldsOf({ ...fields, clipName: undefined }))
  const otherClips = readClips(rawClips, checked(clipSchema, shared, place), `${place}.clips`)
  // With no clip named, it is the first that is not empty.
  const first = rawPattern === null ? Number(Object.keys(otherClips)[0] ?? 1) : 1
  const clip = checked(clipNumberSchema, fields.clip ?? first, `${place}.clip`)
  const listed = otherClips[clip]
  delete otherClips[clip]
  if (listed && rawPattern !== null)
    throw problem(`${place}.pattern`, `stands for clip ${clip}, which is in "clips" too. Remove one of them`)
  const pattern =
    rawPattern === null ? (listed?.pattern ?? null) : readPattern(rawPattern, `${place}.pattern`)
  // These defaults depend on the neighbouring values, so the schema cannot hold them.
  const { destination } = fields
  if (isFields(destination))
    fields.destination = {
      ...(destination.kind === 'port' ? PORT_DEFAULTS : EMPTY_SLOT.destination),
      ...destination,
    }
  const defaults = { slot: nextNumber, clip, sync: defaultSync(pattern), playing: pattern !== null }
  const slot = checked(slotSchema, { ...defaults, ...fields }, place)
  if (pattern && !listed && slot.sync > 0 !== (pattern.unit === 'beats'))
    throw problem(
      `${place}.sync`,
      `must be ${slot.sync > 0 ? '0' : 'above 0'} for a pattern in ${pattern.unit}`,
    )
  const sync = syncFor(pattern, slot.sync, defaultSync(pattern))
  return { ...slot, ...listed, pattern, otherClips, sync, playing: slot.playing && pattern !== null }
}

/** What a clip leaves out, it takes from the slot's `defaults`. */
function readClips(value: unknown, defaults: object, place: string): Record<number, ClipData> {
  const items = listAt(value, place)
  if (items.length > CLIP_COUNT)
    throw problem(place, `has ${items.length} clips, but a slot holds ${CLIP_COUNT}`)
  const clips: Record<number, ClipData> = {}
  for (const [index, item] of items.entries()) {
    if (item === null) continue
    const { pattern = null, ...fields } = fieldsAt(item, `${place}[${index}]`)
    const { name, ...settings } = checked(clipSchema, { ...defaults, ...fields }, `${place}[${index}]`)
    if (pattern !== null)
      clips[index + 1] = {
        ...settings,
        clipName: name,
        pattern: readPattern(pattern, `${place}[${index}].pattern`),
      }
  }
  return clips
}

function countLanes(slots: readonly SlotData[]): number {
  return slots.flatMap(patternsOf).reduce((sum, { lanes }) => sum + lanes.length, 0)
}
