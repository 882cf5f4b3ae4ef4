import { isModeMessage, isNoteOff, isNoteOn } from '../../model/midi/message'
import { isAtRest, releaseOf } from '../../model/midi/release'
import { beatsPerBar, emptySet } from '../../model/set/set'
import type { TrackFacts } from './collector'
import { unpackMessage } from '../../model/midi/packed-message'
import type { MidiSequence } from './sequence'

/** A release, or a track's end, less than this many beats past a bar line does not begin another bar. */
const OVERHANG = 1
/** The same for a control, which has to be moved back into the loop. */
const CONTROL_OVERHANG = 1 / 8
/** In beats. A shorter gap is how a program parts one note from the next. */
const SHORTEST_REST = 1 / 8
const LONGEST_REST_BARS = 4

/** The tick at which a file loops. Programs end their tracks at the last release, a tick late, or far too late. */
export function loopEnd(sequence: MidiSequence): number {
  const { division, ticks, messages, loopEndTick } = sequence
  const lastTickOf = (isWanted: (bytes: number[]) => boolean): number =>
    ticks[messages.findLastIndex((message) => isWanted(unpackMessage(message)))] ?? 0
  const afterLastNote = Math.max(0, lastTickOf(isNoteOn)) + 1
  const earliestEnd = Math.max(
    afterLastNote,
    lastTickOf((bytes) => !isNoteOff(bytes)),
  )
  if (loopEndTick !== undefined && loopEndTick >= earliestEnd) return loopEndTick

  const lastMessage = Math.max(ticks.at(-1) ?? 0, afterLastNote)
  const end = Math.max(endOfMusic(sequence), lastMessage)
  if (!('ticksPerBeat' in division)) return end
  const beat = division.ticksPerBeat
  // An end after a rest, and on a beat, was put there on purpose.
  if (end - lastMessage >= SHORTEST_REST * beat && end % beat === 0) return end

  const inForce = sequence.signatures.findLast(({ tick }) => tick < earliestEnd)
  const firstLine = inForce?.tick ?? 0
  const signature = inForce?.signature ?? emptySet().signature
  const bar = beat * beatsPerBar(signature)
  const line = firstLine + Math.floor((end - firstLine) / bar) * bar
  const onlyOverhangs =
    line >= afterLastNote &&
    end - line < Math.min(OVERHANG * beat, bar / 2) &&
    lastTickOf((bytes) => !letsGo(bytes)) - line <= CONTROL_OVERHANG * beat
  const wholeBars = onlyOverhangs ? line : line + bar

  // Some programs state a closing rest only in the tempo track. Others end that with the project, minutes later.
  const rest = latestEnd(sequence.tracks) - wholeBars
  const isRest = rest > 0 && rest % bar === 0 && rest <= Math.min(wholeBars, LONGEST_REST_BARS * bar)
  return isRest ? wholeBars + rest : wholeBars
}

/** Where the tracks that have notes end; failing those, the tracks that have controls, or any. */
function endOfMusic({ tracks }: MidiSequence): number {
  const candidates = [
    tracks.filter(({ hasNotes }) => hasNotes),
    tracks.filter(({ size }) => size > 0),
    tracks,
  ]
  return latestEnd(candidates.find((some) => some.length > 0)!)
}

function latestEnd(tracks: readonly TrackFacts[]): number {
  return tracks.reduce((end, { endTick }) => Math.max(end, endTick), 0)
}

function letsGo(bytes: number[]): boolean {
  return isModeMessage(bytes) || (releaseOf(bytes) !== undefined && isAtRest(bytes))
}
