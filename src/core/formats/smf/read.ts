import type { Pattern } from '../../model/pattern/pattern'
import { beatsPerBar } from '../../model/set/set'
import { counted } from '../../util/text'
import { UserError } from '../../util/user-error'
import { leftOut, type Noted, type PatternDocument, type SongOptions } from '../document'
import { patternOfMessages, type PlacedMessage } from '../midi-pattern'
import { unreadableNames } from '../text'
import { loopEnd } from './loop-end'
import { prevailingMetre } from './metre'
import { unpackMessage } from '../../model/midi/packed-message'
import { partOf, withDistinctNames, withSharedControlsJoined } from './song-parts'
import { readSequence, type MidiSequence } from './sequence'
import { songTempo } from './song-tempo'
import { splitParts } from './split'

const MAX_PARTS = 256

/**
 * Unless `timing` says otherwise, a file with one tempo is in beats and can follow a set's, and any other is in
 * seconds, exactly as it played.
 */
export function readMidiFile(
  bytes: Uint8Array,
  name: string,
  { split, timing, generalMidi }: SongOptions = {},
): PatternDocument {
  const sequence = readSequence(bytes, generalMidi === true)
  const { division, signatures, tracks } = sequence
  const endTick = loopEnd(sequence)
  const { opening, prevailing, changes } = songTempo(sequence, endTick)
  const ticksPerBeat = 'ticksPerBeat' in division ? division.ticksPerBeat : undefined
  if (timing === 'beats' && !ticksPerBeat) throw new UserError('It is in SMPTE time, so it has no beats.')
  const unit = timing ?? (opening !== undefined && changes === 0 ? 'beats' : 'seconds')
  const metre = prevailingMetre(signatures, ticksPerBeat ?? 1, endTick)
  const rest = unit === 'beats' && metre ? metre.rest / ticksPerBeat! : 0
  const positionOf =
    unit === 'beats' ? (tick: number): number => rest + tick / ticksPerBeat! : sequence.secondsAt
  const bar = rest > 0 && beatsPerBar(metre!.signature)
  const length = bar ? Math.ceil(positionOf(endTick) / bar) * bar : positionOf(endTick)
  const tempo = unit === 'beats' ? prevailing : opening

  const patternOf = (indices?: number[]): { pattern: Pattern } & Noted =>
    patternOfMessages(placedMessages(sequence, positionOf, indices), unit, length)
  const { pattern, notes } = patternOf()
  notes.push(...leftOut([[metre?.others ?? 0, 'other time signature']]))
  if (rest > 0)
    notes.push(`It begins after a rest of ${counted(rest, 'beat')}, so that its bars lie on the set’s.`)
  const timingNote = changes > 0 ? describeTiming(unit, changes) : undefined
  if (timingNote) notes.push(timingNote)

  const found = split ? splitParts(sequence, MAX_PARTS) : []
  if (!found) notes.push(`It has more than ${MAX_PARTS} parts, so they were merged.`)
  const secondsPerUnit = unit === 'beats' ? sequence.secondsAt(endTick) / (endTick / ticksPerBeat!) : 1
  const choosesProgram = pattern.lanes.some(
    (lane) => lane.kind === 'control' && lane.target.kind === 'program',
  )
  const isGeneralMidi = generalMidi === true || (generalMidi === 'ifChosen' && choosesProgram)
  const parts = (found ?? []).map((part, _, all) => {
    const track = tracks[part.track]!
    const own = all.length === 1 ? pattern : patternOf(part.indices).pattern
    return partOf(part, all, track, own, { secondsPerUnit, generalMidi: isGeneralMidi && generalMidi })
  })
  notes.push(...unreadableNames(parts.map((part) => part.name)))
  return {
    kind: 'pattern',
    pattern,
    name,
    speed: 1,
    tempo,
    signature: metre?.signature,
    song: {
      parts: withDistinctNames(withSharedControlsJoined(parts, pattern)),
      tempoChanges: changes,
      timingNote,
      statesTempo: sequence.firstTempoTick !== undefined,
      isGeneralMidi,
    },
    notes: [...sequence.notes, ...notes],
  }
}

/** All of the sequence's messages, or those at `indices`. */
export function* placedMessages(
  { ticks, messages }: MidiSequence,
  positionOf: (tick: number) => number,
  indices: Iterable<number> = ticks.keys(),
): Generator<PlacedMessage, void> {
  for (const index of indices)
    yield { position: positionOf(ticks[index]!), bytes: unpackMessage(messages[index]!) }
}

function describeTiming(unit: Pattern['unit'], changes: number): string {
  const those = counted(changes, 'tempo change')
  if (unit === 'seconds') return `Its timing is kept in seconds, because of ${those}.`
  return `Its timing is kept in beats, without its ${those}.`
}
