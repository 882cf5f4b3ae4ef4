import { findLane, putLane } from '../pattern/lanes'
import { emptyControlLane } from '../pattern/curves'
import { expressionLanes } from '../pattern/expression'
import { emptyNoteLane } from '../pattern/notes'
import { laneKey, MIN_LOOP_LENGTH, type Lane, type NoteLane, type Pattern } from '../pattern/pattern'
import { removeNotes } from './carried-notes'
import {
  makeRoom,
  stretchExcerpt,
  writeExcerpt,
  type Excerpt,
  type Edited,
  type ExcerptPart,
} from './excerpt'
import type { EditContext } from './context'
import { curveOf, levelsOf, stepsAt } from './curve-steps'
import { NotePlaces } from './note-places'

/**
 * Puts a copy down in place of what is there. Notes that were picked one by one replace only their doubles.
 * Between a free loop and a synced one, the copy keeps its speed at the present tempo.
 */
export function pasteExcerpt(
  into: Pattern | null,
  copied: Excerpt,
  at: number,
  context: EditContext,
  onto?: string,
): Edited {
  const length = copied.unit === 'beats' ? context.bar : Math.max(MIN_LOOP_LENGTH, at + copied.length)
  let pattern = into ?? { unit: copied.unit, length, window: null, lanes: [] }
  const beat = 60 / context.bpm
  const timed =
    pattern.unit === copied.unit ? copied : stretchExcerpt(copied, pattern.unit === 'beats' ? 1 / beat : beat)
  const target = onto === undefined || timed.parts.length > 1 ? undefined : findLane(pattern, onto)
  const parts = timed.parts.map((each) => {
    const part = target ? redirect(pattern, each, target, context) : each
    for (const lane of part.kind === 'control' ? part.curve.members : [part.lane])
      if (!findLane(pattern, laneKey(lane))) pattern = putLane(pattern, emptied(lane))
    return { ...part, lane: findLane(pattern, laneKey(part.lane)) } as ExcerptPart
  })
  const excerpt = { ...timed, parts }
  const span = { start: at, end: at + excerpt.length }
  pattern = makeRoom(pattern, excerpt, span, context)
  for (const part of parts) {
    if (part.kind !== 'notes') continue
    const lane = findLane(pattern, laneKey(part.lane)) as NoteLane
    const places = new NotePlaces(pattern, lane, context)
    const spot = (time: number, pitch: number): string => `${Math.round(time * 1e4)} ${pitch}`
    const { times, pitches } = part.notes
    const spots = new Set(
      part.isWholeSpan ? [] : Array.from(times, (time, note) => spot(at + time, pitches[note]!)),
    )
    const covered = places
      .within(span)
      .filter(
        (index) =>
          part.isWholeSpan || spots.has(spot(places.place(lane.times[index]!).place, lane.pitches[index]!)),
      )
    pattern = removeNotes(pattern, lane, covered, expressionLanes(pattern, lane))
  }
  return writeExcerpt(pattern, excerpt, at, context)
}

/** The same notes on another channel, or the same movement on another control. */
function redirect(pattern: Pattern, part: ExcerptPart, lane: Lane, context: EditContext): ExcerptPart {
  if (part.kind === 'notes' && lane.kind === 'notes') return { ...part, lane }
  if (part.kind !== 'control' || lane.kind !== 'control') return part
  if (part.curve.members.some((member) => laneKey(member) === laneKey(lane))) return part
  const curve = curveOf(pattern, lane, context)
  const steps = stepsAt(curve, part.steps.times, levelsOf(part.curve, part.steps))
  return { kind: 'control', lane, curve, steps }
}

function emptied(lane: Lane): Lane {
  const settings = { ...lane.settings, muted: false, length: null }
  if (lane.kind === 'notes') return { ...emptyNoteLane(lane.midiChannel, lane.instrument), settings }
  if (lane.kind === 'control') return { ...emptyControlLane(lane.target, lane.initial), settings }
  return { ...lane, settings, times: new Float64Array(0), events: [] }
}
