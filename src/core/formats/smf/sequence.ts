import { sortedIndices } from '../../util/columns'
import { counted } from '../../util/text'
import { UserError } from '../../util/user-error'
import { readChunks, type Division, type TrackChunk } from './chunks'
import { Collector, type SignatureChange, type TrackFacts } from './collector'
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
  readonly notes: string[]
  secondsAt(tick: number): number
}

const IGNORING: TrackListener = { message() {}, meta() {}, system() {} }

export function readSequence(bytes: Uint8Array): MidiSequence {
  const { type, division, tracks: chunks, announcedTracks, unknownChunks } = readChunks(bytes)
  // Some programs write over a longer file and leave its remains behind. Others just miscount their tracks.
  const tracks = chunks.filter((chunk, index) => index < Math.max(1, announcedTracks) || isReadable(chunk))
  const found = new Collector()
  tracks.forEach((track, index) => found.readTrack(new TrackReader(track, index + 1), type === 2))

  const notes = found.notes(unknownChunks)
  if (tracks.length < chunks.length) {
    const extra = counted(chunks.length - tracks.length, 'damaged chunk')
    notes.push(`Left out: ${extra} after the ${counted(announcedTracks, 'track')} that it announces.`)
  }
  if (type === 2 && tracks.length > 1)
    notes.push(`Its ${tracks.length} separate sequences play one after another.`)
  if (tracks.length < announcedTracks)
    notes.push(`It announces ${announcedTracks} tracks but holds ${tracks.length}: it may be cut short.`)
  return {
    division,
    ...inOrder(found),
    ...timing(division, found.tempos),
    tracks: found.tracks,
    loopEndTick: found.loopEndTick,
    firstTempoTick: found.firstTempoTick,
    signatures: found.signatures.sort((a, b) => a.tick - b.tick),
    notes,
  }
}

function isReadable(chunk: TrackChunk): boolean {
  try {
    new TrackReader(chunk, 0).read(IGNORING)
    return true
  } catch (error) {
    if (error instanceof UserError) return false
    throw error
  }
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
