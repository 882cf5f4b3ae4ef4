import { LIMITS } from '../../util/limits'
import { UserError } from '../../util/user-error'
import { viewOf } from '../bytes'
import { overLimit, tooDeep } from '../limits'
import { checkBankSize, damaged, MAX_DLS_BYTES } from './limits'
import { parse, type ParsedBank } from './parsed'
import { chunksOf, riffBody, writeChunk } from './riff'

// Past these, the parser would take minutes.
const MAX_PARTS = 200_000
const MAX_REGIONS = 1024
const MAX_CONNECTIONS = 256
const MAX_TEXT_BYTES = 65_536
const MAX_ALIAS_BYTES = 4096

const CONNECTION_BYTES = 12
const ENCODING = { pcm: 1, aLaw: 6 } as const

export function parseDls(file: Uint8Array): ParsedBank {
  checkBankSize(file.length, MAX_DLS_BYTES)
  const copy = writeChunk('RIFF', 'DLS ', riffBody(file))
  checkList('DLS ', copy.subarray(12), { parts: 0 }, 0)
  const bank = parse(copy.buffer)
  return {
    name: bank.soundBankInfo.name,
    presets: bank.presets,
    stored: (sample) => ({
      bytes: sample.getRawData(false),
      isVorbis: false,
      loopStart: sample.loopStart,
      loopEnd: sample.loopEnd,
    }),
  }
}

function checkList(type: string, bytes: Uint8Array, total: { parts: number }, depth: number): void {
  if (depth > LIMITS.nesting) throw tooDeep()
  const chunks = chunksOf(bytes, true)
  if ((total.parts += chunks.length) > MAX_PARTS) throw overLimit(MAX_PARTS, 'parts')
  if (type === 'lrgn' && chunks.length > MAX_REGIONS)
    throw overLimit(MAX_REGIONS, 'regions in one instrument')
  let connections = 0
  for (const { id, isList, idOffset, data } of chunks) {
    if (isList && id === 'INFO') {
      const texts = data.length > MAX_TEXT_BYTES ? [] : chunksOf(data, true)
      // The parser would look for a missing name for ever. With another type, it passes the list over.
      if (!texts.some((text) => text.id === 'INAM' && !text.isList)) bytes.fill(0x20, idOffset, idOffset + 4)
    } else if (isList) checkList(id.toLowerCase(), data, total, depth + 1)
    else if (id === 'art1' || id === 'art2') connections += countConnections(data)
    else if (id === 'fmt ') checkEncoding(data)
    else if (id === 'pgal' && data.length > MAX_ALIAS_BYTES)
      throw overLimit(MAX_ALIAS_BYTES, 'bytes of aliases')
  }
  if (connections > MAX_CONNECTIONS) throw overLimit(MAX_CONNECTIONS, 'connections in one region')
}

function countConnections(data: Uint8Array): number {
  const count = data.length < 8 ? Infinity : viewOf(data).getUint32(4, true)
  if (8 + count * CONNECTION_BYTES > data.length) throw damaged('a list of connections is cut short')
  return count
}

function checkEncoding(data: Uint8Array): void {
  if (data.length < 16) throw damaged('a sample’s format is cut short')
  const view = viewOf(data)
  const encoding = view.getUint16(0, true)
  const bits = view.getUint16(14, true)
  const isKnown =
    encoding === ENCODING.pcm ? [8, 16, 24].includes(bits) : encoding === ENCODING.aLaw && bits === 8
  if (!isKnown || view.getUint16(2, true) !== 1)
    throw new UserError('The samples of a DLS bank must be mono, and in A-law or in PCM of 8, 16 or 24 bits.')
}
