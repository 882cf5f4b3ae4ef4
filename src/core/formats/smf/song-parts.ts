import { laneKey, type Lane, type Pattern } from '../../model/pattern/pattern'
import { isBuiltIn } from '../../model/sound/instruments'
import type { PatternPart, SongOptions } from '../document'
import type { TrackFacts } from './collector'
import { familyName, fittingInstrument, generalMidiChoice } from './general-midi'
import type { PartMessages } from './split'

/** Names a part's pattern, and finds it an instrument. */
export function partOf(
  part: PartMessages,
  parts: readonly PartMessages[],
  track: TrackFacts,
  pattern: Pattern,
  { secondsPerUnit, generalMidi }: { secondsPerUnit: number } & Pick<SongOptions, 'generalMidi'>,
): PatternPart {
  // The name of a track with several parts is the song's, and says nothing about any one of them.
  const isWholeTrack = parts.every((other) => other === part || other.track !== part.track)
  const [trackName, instrumentName] = isWholeTrack ? [track.name, track.instrumentName] : ['', '']
  const noteSeconds = medianDuration(pattern) * secondsPerUnit
  const instrument = fittingInstrument({ ...part, trackName, instrumentName, noteSeconds })
  const sound = instrument === 'drums' ? 'Drums' : familyName(part.program)
  const place = isWholeTrack ? `Track ${part.track + 1}` : `Channel ${part.midiChannel}`
  const name = trackName || instrumentName || sound || place
  // In Knobloop's own files, a track may name a built-in instrument beside others that have programs.
  const isOwn = generalMidi === 'ifChosen' && isBuiltIn(instrumentName) && part.program === undefined
  if (!generalMidi || isOwn || !pattern.lanes.some(({ kind }) => kind === 'notes'))
    return { pattern, instrument, name }
  return { pattern, instrument, name, generalMidi: generalMidiChoice(part, instrument === 'drums') }
}

function medianDuration({ lanes }: Pattern): number {
  const durations = lanes.find((lane) => lane.kind === 'notes')?.durations.toSorted()
  return durations?.[durations.length >> 1] ?? 0
}

/**
 * Of two loops on one control, only one is heard. So where several parts turn the same control of an instrument,
 * the first gets all of its moves.
 */
export function withSharedControlsJoined(parts: readonly PatternPart[], merged: Pattern): PatternPart[] {
  const mergedLanes = new Map(merged.lanes.map((lane) => [laneKey(lane), lane]))
  const users = new Map<string, PatternPart[]>()
  const usersOf = (part: PatternPart, lane: Lane): PatternPart[] => {
    const key = `${part.generalMidi?.key ?? part.instrument} ${laneKey(lane)}`
    return users.get(key) ?? users.set(key, []).get(key)!
  }
  for (const part of parts)
    for (const lane of part.pattern.lanes) if (lane.kind === 'control') usersOf(part, lane).push(part)
  return parts.map((part) => {
    const lanes = part.pattern.lanes.flatMap((lane) => {
      const [first, second] = usersOf(part, lane)
      if (!second) return lane
      return part === first ? (mergedLanes.get(laneKey(lane)) ?? lane) : []
    })
    return { ...part, pattern: { ...part.pattern, lanes } }
  })
}

/** A slot can be chosen by its name, so no two get the same. */
export function withDistinctNames(parts: readonly PatternPart[]): PatternPart[] {
  const taken = new Set<string>()
  return parts.map((part) => {
    let { name } = part
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${part.name} ${number}`
    taken.add(name.toLowerCase())
    return { ...part, name }
  })
}
