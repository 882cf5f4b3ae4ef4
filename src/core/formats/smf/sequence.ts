import { sortedIndices } from '../../model/pattern/notes'
import type { Signature } from '../../model/set/set'
import { readChunks, type Division } from './chunks'
import { Collector } from './collector'
import { TempoMap, type TempoChange } from './tempo-map'
import { TrackReader } from './track-reader'

/** The tracks of a MIDI file, merged into one run of channel messages. */
export interface MidiSequence {
  readonly division: Division
  readonly ticks: Float64Array
  /** Packed. */
  readonly messages: Float64Array
  readonly endTick: number
  readonly loopEndTick: number | undefined
  /** Empty in SMPTE time. */
  readonly tempos: readonly TempoChange[]
  readonly signature: Signature | undefined
  readonly notes: string[]
  secondsAt(tick: number): number
}

export function readSequence(bytes: Uint8Array): MidiSequence {
  const { type, division, tracks, announcedTracks, unknownChunks } = readChunks(bytes)
  const found = new Collector()
  let endTick = 0
  tracks.forEach((track, index) => {
    // The tracks of type 2 are separate pieces, each with its own tempo.
    if (type === 2) found.beginPiece(endTick)
    endTick = Math.max(endTick, found.start + new TrackReader(track, index + 1).read(found))
  })

  const notes = found.notes(unknownChunks)
  if (type === 2 && tracks.length > 1)
    notes.push(`Its ${tracks.length} separate sequences play one after another.`)
  if (tracks.length < announcedTracks)
    notes.push(`It announces ${announcedTracks} tracks but holds ${tracks.length}: it may be cut short.`)
  return {
    division,
    ...inOrder(found.ticks.view(), found.messages.view()),
    ...timing(division, found.tempos),
    endTick,
    loopEndTick: found.loopEndTick,
    signature: found.signature,
    notes,
  }
}

function timing(division: Division, tempos: TempoChange[]): Pick<MidiSequence, 'tempos' | 'secondsAt'> {
  if ('ticksPerSecond' in division) return { tempos: [], secondsAt: (tick) => tick / division.ticksPerSecond }
  const map = new TempoMap(division.ticksPerBeat)
  for (const change of tempos.sort((a, b) => a.tick - b.tick)) map.add(change)
  return { tempos: map.changes(), secondsAt: (tick) => map.secondsAt(tick) }
}

function inOrder(ticks: Float64Array, messages: Float64Array): Pick<MidiSequence, 'ticks' | 'messages'> {
  if (ticks.every((tick, index) => index === 0 || ticks[index - 1]! <= tick)) return { ticks, messages }
  const order = sortedIndices(ticks)
  const reorder = (column: Float64Array): Float64Array => column.map((_, index) => column[order[index]!]!)
  return { ticks: reorder(ticks), messages: reorder(messages) }
}
