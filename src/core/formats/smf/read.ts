import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import { isNoteOff, isNoteOn } from '../../model/midi/message'
import { beatsPerBar, emptySet } from '../../model/set/set'
import { counted } from '../../util/text'
import type { PatternDocument } from '../document'
import { patternOfMessages, type PlacedMessage } from '../midi-pattern'
import { MICROSECONDS_PER_MINUTE } from './constants'
import { unpackMessage } from './packed-message'
import { readSequence, type MidiSequence } from './sequence'

/** With one tempo, the pattern is in beats and can follow a set's. Otherwise it is in seconds, exactly as it played. */
export function readMidiFile(bytes: Uint8Array, name: string): PatternDocument {
  const sequence = readSequence(bytes)
  const { division, signature } = sequence
  const endTick = loopEnd(sequence)
  const tempos = sequence.tempos.filter(({ tick }) => tick < endTick)
  const bpm = tempos[0] ? MICROSECONDS_PER_MINUTE / tempos[0].microseconds : NaN
  const tempo = bpm >= MIN_TEMPO && bpm <= MAX_TEMPO ? bpm : undefined
  const inBeats = 'ticksPerBeat' in division && tempo !== undefined && tempos.length === 1
  const positionOf = inBeats ? (tick: number): number => tick / division.ticksPerBeat : sequence.secondsAt

  const { pattern, notes } = patternOfMessages(
    placedMessages(sequence, positionOf),
    inBeats ? 'beats' : 'seconds',
    positionOf(endTick),
  )
  if (tempos.length > 1)
    notes.push(`Its timing is kept in seconds, because of ${counted(tempos.length - 1, 'tempo change')}.`)
  return { kind: 'pattern', pattern, name, speed: 1, tempo, signature, notes: [...sequence.notes, ...notes] }
}

export function* placedMessages(
  { ticks, messages }: MidiSequence,
  positionOf: (tick: number) => number,
): Generator<PlacedMessage, void> {
  for (let index = 0; index < ticks.length; index++)
    yield { position: positionOf(ticks[index]!), bytes: unpackMessage(messages[index]!) }
}

/** Many programs end a file at its last release. Unless that is on a beat, the rest of the bar belongs to the loop. */
function loopEnd(sequence: MidiSequence): number {
  const { division, ticks, messages, loopEndTick, signature = emptySet().signature } = sequence
  const lastTickOf = (isWanted: (bytes: number[]) => boolean): number =>
    ticks[messages.findLastIndex((message) => isWanted(unpackMessage(message)))] ?? 0
  const earliestEnd = Math.max(
    lastTickOf(isNoteOn) + 1,
    lastTickOf((bytes) => !isNoteOff(bytes)),
  )
  if (loopEndTick !== undefined && loopEndTick >= earliestEnd) return loopEndTick
  const end = Math.max(sequence.endTick, earliestEnd)
  if (!('ticksPerBeat' in division) || end % division.ticksPerBeat === 0) return end
  const bar = division.ticksPerBeat * beatsPerBar(signature)
  return Math.ceil(end / bar) * bar
}
