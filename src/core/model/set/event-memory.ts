import type { Performance } from '../events/performance'
import { takesOf } from '../pattern/pattern'
import type { SlotData } from './slot'

/** A rough size for an event of a data lane, which is any JSON. */
const DATA_EVENT_BYTES = 32

/** A set, or the part of one that an undo step would put back. */
interface Recordings {
  readonly slots: readonly Partial<SlotData>[]
  readonly performances?: readonly Performance[]
}

/** Weighs the events of several versions of a set. Versions share lanes and columns, and each is counted once. */
export class EventMemory {
  private readonly counted = new Set<object>()

  /** The bytes that these add to all that were given before. */
  add({ slots, performances = [] }: Recordings): number {
    let bytes = 0
    const clips = [...slots, ...slots.flatMap(({ otherClips = {} }) => Object.values(otherClips))]
    const lanes = clips.flatMap(({ pattern }) => pattern?.lanes ?? [])
    for (const holder of [...lanes, ...lanes.flatMap(takesOf), ...performances]) {
      if (!this.isNew(holder)) continue
      for (const column of Object.values(holder))
        if (column instanceof Float64Array && this.isNew(column.buffer)) bytes += column.buffer.byteLength
      if ('events' in holder && this.isNew(holder.events)) bytes += holder.events.length * DATA_EVENT_BYTES
    }
    return bytes
  }

  private isNew(item: object): boolean {
    if (this.counted.has(item)) return false
    this.counted.add(item)
    return true
  }
}
