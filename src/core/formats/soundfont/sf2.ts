import { UserError } from '../../util/user-error'
import { viewOf } from '../bytes'
import { overLimit } from '../limits'
import { damaged } from './limits'
import { parse, type ParsedBank, type StoredSample } from './parsed'
import { chunksOf, riffBody, writeChunk, type RiffChunk } from './riff'

/** The bytes in a record of each table, in the standard's order. Each table ends with a record that only closes it. */
const RECORD_BYTES = { phdr: 38, pbag: 4, pmod: 10, pgen: 4, inst: 22, ibag: 4, imod: 10, igen: 4, shdr: 46 }
type TableName = keyof typeof RECORD_BYTES
/** A 16-bit number points to a record. */
const MAX_RECORDS = 65_536

/** At this offset, each record of one table says where its share of another begins. */
const LINKS: readonly (readonly [from: TableName, offset: number, to: TableName])[] = [
  ['phdr', 24, 'pbag'],
  ['pbag', 0, 'pgen'],
  ['pbag', 2, 'pmod'],
  ['inst', 20, 'ibag'],
  ['ibag', 0, 'igen'],
  ['ibag', 2, 'imod'],
]

/** Offsets in a sample's record, and bits of its type. */
const SAMPLE = { start: 20, end: 24, loopStart: 28, loopEnd: 32, type: 44 } as const
const SAMPLE_TYPE = { vorbis: 0x10, rom: 0x8000 } as const

/**
 * SF2 or SF3. The parser would copy every sample, and so double a bank of a gigabyte. So it gets only the tables, and
 * the samples stay where they are until a preset needs them.
 */
export function parseSoundFont(file: Uint8Array): ParsedBank {
  const lists = chunksOf(riffBody(file))
  const info = chunksOf(part(lists, 'INFO'))
  const audio = part(chunksOf(part(lists, 'sdta')), 'smpl')
  const tables = readTables(chunksOf(part(lists, 'pdta')))
  const emptySamples = new Uint8Array(tables.shdr)
  for (let at = 0; at < emptySamples.length; at += RECORD_BYTES.shdr)
    emptySamples.fill(0, at + SAMPLE.start, at + SAMPLE.loopStart)
  const bank = parse(
    writeChunk(
      'RIFF',
      'sfbk',
      writeChunk('LIST', 'INFO'),
      writeChunk('LIST', 'sdta', writeChunk('smpl')),
      writeChunk(
        'LIST',
        'pdta',
        ...Object.entries({ ...tables, shdr: emptySamples }).map(([id, table]) => writeChunk(id, table)),
      ),
    ).buffer,
  )
  const indices = new Map(bank.samples.map((sample, index) => [sample, index]))
  const name = info.find(({ id }) => id === 'INAM')?.data.subarray(0, 256) ?? []
  return {
    name: String.fromCharCode(...name).split('\0')[0]!,
    presets: bank.presets,
    stored: (sample) =>
      storedSample(
        viewOf(tables.shdr.subarray(indices.get(sample)! * RECORD_BYTES.shdr)),
        audio,
        sample.name,
      ),
  }
}

function part(chunks: readonly RiffChunk[], id: string): Uint8Array {
  const chunk = chunks.find((each) => each.id === id)
  if (!chunk) throw damaged(`its part "${id}" is missing`)
  return chunk.data
}

function readTables(chunks: readonly RiffChunk[]): Record<TableName, Uint8Array> {
  const entries = Object.entries(RECORD_BYTES).map(([id, size]) => {
    const table = part(chunks, id)
    if (table.length % size) throw damaged(`its table "${id}" ends inside a record`)
    if (table.length > size * MAX_RECORDS) throw overLimit(MAX_RECORDS, `records in its table "${id}"`)
    return [id, table]
  })
  const tables = Object.fromEntries(entries) as Record<TableName, Uint8Array>
  for (const [from, offset, to] of LINKS) {
    const view = viewOf(tables[from])
    for (let at = offset, last = 0; at < view.byteLength; at += RECORD_BYTES[from]) {
      const index = view.getUint16(at, true)
      if (index < last || index * RECORD_BYTES[to] > tables[to].length)
        throw damaged(`its table "${from}" does not fit its table "${to}"`)
      last = index
    }
  }
  return tables
}

function storedSample(record: DataView, audio: Uint8Array, name: string): StoredSample {
  const type = record.getUint16(SAMPLE.type, true)
  if (type & SAMPLE_TYPE.rom)
    throw new UserError(`Its sample "${name}" is in the memory of a sound card, and not in the file.`)
  const isVorbis = (type & SAMPLE_TYPE.vorbis) !== 0
  const start = record.getUint32(SAMPLE.start, true)
  const end = record.getUint32(SAMPLE.end, true)
  // A compressed sample's place is in bytes, and its loop counts from its own start.
  const unit = isVorbis ? 1 : 2
  const origin = isVorbis ? 0 : start
  if (start > end || (end - 1) * unit > audio.length)
    throw damaged(`its sample "${name}" lies outside the file`)
  return {
    bytes: audio.subarray(start * unit, end * unit),
    isVorbis,
    loopStart: record.getUint32(SAMPLE.loopStart, true) - origin,
    loopEnd: record.getUint32(SAMPLE.loopEnd, true) - origin,
  }
}
