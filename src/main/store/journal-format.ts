import { deserialize } from 'node:v8'
import { crc32 } from 'node:zlib'
import { BEFORE_VERSION_3, withOlderMidi } from '../../core/formats/native/versions'
import { withDefaults } from '../../core/model/defaults'
import { performanceSchema } from '../../core/model/events/performance'
import { laneSettingsSchema } from '../../core/model/pattern/pattern'
import { applyPatch, type SetPatch } from '../../core/model/set/patch'
import { emptySet, setFieldsSchema, type KnobSet } from '../../core/model/set/set'
import { slotSettingsSchema, slotStateSchema } from '../../core/model/set/slot'
import { UserError } from '../../core/util/user-error'
import { decodePayload, encodePayload } from './journal-payload'

// docs/architecture.md specifies the format. A change to the shape of `SetPatch` is a new version of it.
const MAGIC = 'KNOBJRNL'
const VERSION = 3
const HEADER_BYTES = MAGIC.length + 4
const FRAME_HEADER_BYTES = 8

interface JournalRecord {
  /** The file that the set belongs to, or null if it has none. */
  readonly path: string | null
  /** In the first record, they lead from an empty set to the whole set. */
  readonly patches: readonly SetPatch[]
}

export interface UnsavedWork {
  readonly path: string | null
  readonly set: KnobSet
}

export function encodeHeader(): Buffer {
  const header = Buffer.alloc(HEADER_BYTES)
  header.write(MAGIC, 'latin1')
  header.writeUInt32LE(VERSION, MAGIC.length)
  return header
}

export function encodeRecord(record: JournalRecord): Buffer {
  const payload = encodePayload(record)
  const header = Buffer.alloc(FRAME_HEADER_BYTES)
  header.writeUInt32LE(payload.length, 0)
  header.writeUInt32LE(crc32(payload), 4)
  return Buffer.concat([header, payload])
}

/** Replays the records up to the first that is cut short or damaged. */
export function decodeJournal(bytes: Buffer): UnsavedWork {
  if (bytes.length < HEADER_BYTES || bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) {
    throw new UserError('it is not a Knobloop journal')
  }
  const version = bytes.readUInt32LE(MAGIC.length)
  if (version > VERSION) throw new UserError(`it is from a newer Knobloop (journal version ${version})`)
  // Every V8 reads what an older one wrote.
  const decode = version === 1 ? deserialize : decodePayload
  const empty = emptySet()
  const older = { ...BEFORE_VERSION_3.set, midi: { ...empty.midi, ...BEFORE_VERSION_3.midi } }
  const start = version < 3 ? { ...empty, ...older } : empty
  let work: UnsavedWork | undefined
  for (const payload of wholePayloads(bytes)) {
    const { path, patches } = decode(payload) as JournalRecord
    work = { path, set: patches.reduce(applyPatch, work?.set ?? start) }
  }
  if (!work) throw new UserError('its beginning is damaged')
  return { ...work, set: withNewerFields(work.set, version < 3) }
}

/** A journal from an older release lacks the fields that were added since. */
function withNewerFields(set: KnobSet, isOlder: boolean): KnobSet {
  return {
    ...withDefaults(setFieldsSchema, isOlder ? { ...set, midi: withOlderMidi(set.midi) } : set),
    slots: set.slots.map(({ pattern, ...slot }) => ({
      ...withDefaults(slotSettingsSchema.extend(slotStateSchema.shape), {
        ...(isOlder && BEFORE_VERSION_3.slot),
        ...slot,
      }),
      pattern: pattern && {
        ...pattern,
        lanes: pattern.lanes.map((lane) => ({
          ...lane,
          ...(lane.kind === 'control' && { takes: lane.takes ?? [] }),
          settings: withDefaults(laneSettingsSchema, lane.settings),
        })),
      },
    })),
    performances: set.performances.map((stored) => performanceSchema.safeParse(stored).data ?? stored),
  }
}

function* wholePayloads(bytes: Buffer): Generator<Buffer> {
  let offset = HEADER_BYTES
  while (offset + FRAME_HEADER_BYTES <= bytes.length) {
    const length = bytes.readUInt32LE(offset)
    const start = offset + FRAME_HEADER_BYTES
    const payload = bytes.subarray(start, start + length)
    // A power cut can leave a tail of zeros, which would pass for empty records.
    if (length === 0 || payload.length < length || crc32(payload) !== bytes.readUInt32LE(offset + 4)) return
    yield payload
    offset = start + length
  }
}
