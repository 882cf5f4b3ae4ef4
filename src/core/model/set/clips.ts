// Reads and rearranges the clips of a slot, so that no other code has to know which of them is the present one.
import type { Lane, Pattern } from '../pattern/pattern'
import { CLIP_FIELDS, EMPTY_SLOT, type ClipData, type SlotData } from './slot'

/** A place in the grid. */
export interface Cell {
  readonly slot: number
  readonly clip: number
}

export function isSameCell(a: Cell, b: Cell): boolean {
  return a.slot === b.slot && a.clip === b.clip
}

export function clipFieldsOf(slot: ClipData): ClipData
export function clipFieldsOf(change: Partial<SlotData>): Partial<ClipData>
export function clipFieldsOf(slot: Partial<SlotData>): Partial<ClipData> {
  return Object.fromEntries(CLIP_FIELDS.filter((key) => key in slot).map((key) => [key, slot[key]]))
}

export function slotFieldsOf(change: Partial<SlotData>): Partial<SlotData> {
  const fields = { ...change }
  for (const key of CLIP_FIELDS) delete fields[key]
  return fields
}

export const EMPTY_CLIP = clipFieldsOf(EMPTY_SLOT)

/** An empty one has no pattern, and is set up to be recorded as the present clip was. */
export function clipAt(slot: SlotData, clip: number): ClipData {
  if (clip === slot.clip) return slot
  return slot.otherClips[clip] ?? { ...EMPTY_CLIP, quantise: slot.quantise, closeSeam: slot.closeSeam }
}

/** Of the clips that are not empty, in order. */
export function clipNumbers({ otherClips, pattern, clip }: SlotData): number[] {
  const others = Object.keys(otherClips).map(Number)
  return pattern ? [...others, clip].sort((a, b) => a - b) : others
}

export function patternsOf(slot: SlotData): Pattern[] {
  return clipNumbers(slot).map((clip) => clipAt(slot, clip).pattern!)
}

/** Of every clip of the slots. */
export function allLanes(slots: readonly SlotData[]): Lane[] {
  return slots.flatMap(patternsOf).flatMap(({ lanes }) => lanes)
}

export function hasOtherClips({ otherClips }: SlotData): boolean {
  return Object.keys(otherClips).length > 0
}

/** The first cell that holds this very pattern. */
export function cellOf(slots: readonly SlotData[], pattern: Pattern): Cell | undefined {
  for (const [index, slot] of slots.entries()) {
    if (slot.pattern === pattern) return { slot: index + 1, clip: slot.clip }
    for (const clip in slot.otherClips)
      if (slot.otherClips[clip]!.pattern === pattern) return { slot: index + 1, clip: Number(clip) }
  }
  return undefined
}

/** The slot as it would be with another clip as its present one. `bar` is the grid for a synced clip after a free one. */
export function withPresentClip(slot: SlotData, clip: number, bar: number): SlotData {
  if (clip === slot.clip) return slot
  const otherClips = { ...slot.otherClips, ...(slot.pattern && { [slot.clip]: clipFieldsOf(slot) }) }
  delete otherClips[clip]
  const present = clipAt(slot, clip)
  return { ...slot, ...present, clip, otherClips, sync: syncFor(present.pattern, slot.sync, bar) }
}

export function withClipChanged(slot: SlotData, clip: number, change: Partial<ClipData>): SlotData {
  if (clip === slot.clip) return { ...slot, ...change }
  const otherClips = { ...slot.otherClips, [clip]: { ...clipAt(slot, clip), ...change } }
  if (!otherClips[clip]!.pattern) delete otherClips[clip]
  return { ...slot, otherClips }
}

/** It is the same slot if no pattern changes. */
export function mapPatterns(slot: SlotData, change: (pattern: Pattern) => Pattern): SlotData {
  return clipNumbers(slot).reduce((changed, clip) => {
    const before = clipAt(slot, clip).pattern!
    const pattern = change(before)
    return pattern === before ? changed : withClipChanged(changed, clip, { pattern })
  }, slot)
}

/** The `sync` that has to go with a pattern: free for one in seconds, and for one in beats `wanted` or else the bar. */
export function syncFor(pattern: Pattern | null, wanted: number, bar: number): number {
  if (!pattern) return wanted
  return pattern.unit === 'seconds' ? 0 : wanted || bar
}

export function clipLabel({ clipName }: ClipData, clip: number): string {
  return clipName || `Clip ${clip}`
}
