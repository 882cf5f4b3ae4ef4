import { sortedIndices } from '../../util/columns'
import { counted } from '../../util/text'
import { UserError } from '../../util/user-error'
import { readChunks, type Division, type TrackChunk } from './chunks'
import { Collector, type SignatureChange, type TrackFacts } from './collector'
import { onBarLines } from './metre'
import { TempoMap, type TempoChange } from './tempo-map'
import { TrackReader, type TrackListener } from './track-reader'

/** The tracks of a MIDI file, merged into one run of channel messages. */
export interface MidiSequence {
  readonly division: Division
  /** Below 0 for a note that leads into the loop. */
  readonly ticks: Float64Array
  /** Packed. */
  readonly messages: Float64Array
  /** For each message, its place in `tracks`. */
  readonly trackOf: Uint32Array
  readonly tracks: readonly TrackFacts[]
  readonly loopEndTick: number | undefined
  /** Empty in SMPTE time. */
  readonly tempos: readonly TempoChange[]
  /** Undefined if the file states no tempo. */
  readonly firstTempoTick: number | undefined
  readonly signatures: readonly SignatureChange[]
  /** A sentence on the first track that could not be read to its end. */
  readonly damage: string | undefined
  readonly notes: string[]
  secondsAt(tick: number): number
}

const IGNORING: TrackListener = { message() {}, meta() {}, system() {} }

/** `keepsStandIns` also gives the messages that stand for the instruments of Knobloop's own files. */
export function readSequence(bytes: Uint8Array, keepsStandIns = false): MidiSequence {
  const { type, division, tracks: chunks, announcedTracks, unknownChunks } = readChunks(bytes)
  // Some programs write over a longer file and leave its remains behind. Others just miscount their tracks.
  const tracks = chunks.filter((chunk, index) => index < Math.max(1, announcedTracks) || isReadable(chunk))
  const found = new Collector(keepsStandIns)
  const readers = tracks.map((track) => new TrackReader(track))
  for (const reader of readers) found.readTrack(reader, type === 2)

  const notes = found.notes(unknownChunks)
  const [damage, ...moreDamage] = readers.flatMap((reader, index) =>
    reader.damage ? `Track ${index + 1} of the MIDI file ${reader.damage}.` : [],
  )
  if (damage) {
    if (found.ticks.length === 0) throw new UserError(`${damage} Copy or export it again.`)
    const more = moreDamage.length > 0 ? `, and of ${counted(moreDamage.length, 'other track')},` : ''
    notes.push(`${damage} The rest of it${more} was left out.`)
  }
  const misstated = tracks.filter(({ hasWrongLength }, index) => hasWrongLength && !readers[index]!.damage)
  if (misstated.length > 0)
    notes.push(
      `It states a wrong length for ${counted(misstated.length, 'track')}, which could be read all the same.`,
    )
  if (tracks.length < chunks.length) {
    const extra = counted(chunks.length - tracks.length, 'damaged chunk')
    notes.push(`Left out: ${extra} after the ${counted(announcedTracks, 'track')} that it announces.`)
  }
  if (type === 2 && tracks.length > 1)
    notes.push(`Its ${tracks.length} separate sequences play one after another.`)
  if (tracks.length < announcedTracks)
    notes.push(`It announces ${announcedTracks} tracks but holds ${tracks.length}: it may be cut short.`)
  const signatures = found.signatures.sort((a, b) => a.tick - b.tick)
  return {
    division,
    ...inOrder(found),
    ...timing(division, found.tempos),
    tracks: found.tracks,
    loopEndTick: found.loopEndTick,
    firstTempoTick: found.firstTempoTick,
    signatures: 'ticksPerBeat' in division ? onBarLines(signatures, division.ticksPerBeat) : signatures,
    damage,
    notes,
  }
}

function isReadable(chunk: TrackChunk): boolean {
  const reader = new TrackReader(chunk)
  reader.read(IGNORING)
  return !reader.damage
}

function timing(division: Division, tempos: TempoChange[]): Pick<MidiSequence, 'tempos' | 'secondsAt'> {
  if ('ticksPerSecond' in division) return { tempos: [], secondsAt: (tick) => tick / division.ticksPerSecond }
  const map = new TempoMap(division.ticksPerBeat)
  for (const change of tempos.sort((a, b) => a.tick - b.tick)) map.add(change)
  return { tempos: map.changes(), secondsAt: (tick) => map.secondsAt(tick) }
}

function inOrder(found: Collector): Pick<MidiSequence, 'ticks' | 'messages' | 'trackOf'> {
  const [ticks, messages] = [found.ticks.view(), found.messages.view()]
  const trackOf = new Uint32Array(ticks.length)
  let start = 0
  found.tracks.forEach(({ size }, track) => trackOf.fill(track, start, (start += size)))
  if (ticks.every((tick, index) => index === 0 || ticks[index - 1]! <= tick))
    return { ticks, messages, trackOf }
  const order = sortedIndices(ticks)
  const reorder = (column: Float64Array): Float64Array => column.map((_, index) => column[order[index]!]!)
  return {
    ticks: reorder(ticks),
    messages: reorder(messages),
    trackOf: trackOf.map((_, index) => trackOf[order[index]!]!),
  }
}
