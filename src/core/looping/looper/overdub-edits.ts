import { emptyControlLane, overwritingSpan, valueBefore } from '../../model/pattern/curves'
import { findNotes } from '../../model/pattern/edits'
import { justBefore } from '../../model/pattern/instants'
import { findLane, makeRoomForLanes, putLane } from '../../model/pattern/lanes'
import { addingNotes, emptyNoteLane, type Note } from '../../model/pattern/notes'
import {
  DATA_LANE_KEY,
  DEFAULT_LANE_SETTINGS,
  laneKey,
  loopSpan,
  noteLaneKey,
  spanLength,
} from '../../model/pattern/pattern'
import type { ControlLane, DataLane, NoteLane, Pattern } from '../../model/pattern/pattern'
import { targetKey, type ControlTarget } from '../../model/pattern/target'
import { JUST_EARLY } from '../../model/pattern/touch'
import type { InstrumentName } from '../../model/sound/instruments'
import type { Job } from '../../util/job'
import type { Json } from '../../util/json'
import { firstAfter, firstAtOrAfter, modulo } from '../../util/numbers'
import { spliceColumn } from '../../util/splice'
import type { StrokePiece } from './stroke'

/** Up to this many points, a curve is copied in well under a millisecond. */
const FEW_POINTS = 8192
const PIECES_A_SLICE = 4

/** Where the playhead was when something was played. */
export interface Spot {
  readonly position: number
  readonly backwards: boolean
  /** From the loop's end it goes on to its start. */
  readonly wraps: boolean
}

export interface PlayedNote {
  readonly midiChannel: number
  readonly instrument: InstrumentName | null
  readonly spot: Spot
  readonly note: Omit<Note, 'time'>
  /** The pattern has it already, from the take, with a provisional length. */
  readonly fromTake: boolean
}

export interface PlayedData {
  readonly position: number
  readonly event: Json
}

interface PlayedPiece {
  readonly target: ControlTarget
  /** For a lane that the pattern does not have yet. */
  readonly initial: number | null
  readonly piece: StrokePiece
}

/** Something that was overdubbed. It is plain data, so that a copy of the set on another thread can take it in too. */
export type OverdubEdit = PlayedNote | PlayedData | PlayedPiece

/** Makes the edits in order. However many there are, a large lane is copied about once. */
export function* applyEdits(pattern: Pattern, edits: readonly OverdubEdit[]): Job<Pattern> {
  const byLane = new Map<string, OverdubEdit[]>()
  for (const edit of edits) {
    const key = keyOf(edit)
    if (!byLane.get(key)?.push(edit)) byLane.set(key, [edit])
  }
  let edited = pattern
  for (const same of byLane.values()) {
    const roomy = makeRoomForLanes(edited)
    if ('piece' in same[0]!) edited = yield* writeCurve(roomy, same as PlayedPiece[])
    else if ('note' in same[0]!) edited = yield* writeNotes(roomy, same as PlayedNote[])
    else edited = yield* writeData(roomy, same as PlayedData[])
  }
  return edited
}

function keyOf(edit: OverdubEdit): string {
  if ('piece' in edit) return targetKey(edit.target)
  return 'note' in edit ? noteLaneKey(edit.midiChannel, edit.instrument) : DATA_LANE_KEY
}

function* writeCurve(pattern: Pattern, played: readonly PlayedPiece[]): Job<Pattern> {
  const { target, initial } = played[0]!
  const pieces = played.map(({ piece }) => piece)
  let lane =
    (findLane(pattern, targetKey(target)) as ControlLane | undefined) ?? emptyControlLane(target, initial)
  if (pieces.length > 1 && lane.times.length > FEW_POINTS)
    lane = yield* writeByExcerpt(lane, pieces, pattern.length)
  else for (const piece of pieces) lane = yield* writePiece(lane, piece, pattern.length)
  return putLane(pattern, lane)
}

/** Writes the pieces into the stretch of the curve that they cover, and then that into the lane. */
function* writeByExcerpt(
  lane: ControlLane,
  pieces: readonly StrokePiece[],
  length: number,
): Job<ControlLane> {
  const start = Math.max(0, firstAtOrAfter(lane.times, Math.min(...pieces.map(({ span }) => span.start))) - 1)
  const end = firstAfter(lane.times, Math.max(...pieces.map(({ span }) => span.end)))
  let excerpt: ControlLane = {
    ...lane,
    times: lane.times.subarray(start, end),
    values: lane.values.subarray(start, end),
    initial: end < lane.times.length ? valueBefore(lane, start)! : lane.initial,
  }
  for (const [index, piece] of pieces.entries()) {
    excerpt = yield* writePiece(excerpt, piece, length)
    if ((index + 1) % PIECES_A_SLICE === 0) yield
  }
  const times = yield* spliceColumn(lane.times, [{ start, end, inserted: excerpt.times }])
  const values = yield* spliceColumn(lane.values, [{ start, end, inserted: excerpt.values }])
  return { ...lane, times, values }
}

function writePiece(
  lane: ControlLane,
  { span, points, backwards }: StrokePiece,
  length: number,
): Job<ControlLane> {
  // A stroke is written piece by piece, and each piece starts with the value that the last one left.
  const repeats = !backwards && lane.values[firstAtOrAfter(lane.times, span.start) - 1] === points[0]!.value
  return overwritingSpan(lane, span, points.slice(repeats ? 1 : 0), length)
}

function* writeData(pattern: Pattern, data: readonly PlayedData[]): Job<Pattern> {
  const lane = findLane(pattern, DATA_LANE_KEY) as DataLane | undefined
  const old = lane?.times ?? new Float64Array(0)
  const sorted = data.toSorted((a, b) => a.position - b.position)
  const splices = sorted.map(({ position }) => {
    const place = firstAfter(old, position)
    return { start: place, end: place, inserted: [position] }
  })
  const times = yield* spliceColumn(old, splices)
  const events = [...(lane?.events ?? [])]
  splices.forEach(({ start }, added) => events.splice(start + added, 0, sorted[added]!.event))
  return putLane(pattern, { kind: 'data', settings: lane?.settings ?? DEFAULT_LANE_SETTINGS, times, events })
}

function* writeNotes(pattern: Pattern, played: readonly PlayedNote[]): Job<Pattern> {
  const empty = emptyNoteLane(played[0]!.midiChannel, played[0]!.instrument)
  const old = (findLane(pattern, laneKey(empty)) as NoteLane | undefined) ?? empty
  const span = loopSpan(pattern, old)
  let leadIn = pattern.leadIn ?? 0
  const added = played
    .filter(({ fromTake }) => !fromTake)
    .map(({ spot, note }) => {
      // Backwards, the playhead met the note's end first.
      const offset = spot.position - (spot.backwards ? note.duration : 0) - span.start
      const time = Math.min(span.start + modulo(offset, spanLength(span)), justBefore(span.end))
      const isEarly = spot.wraps && !old.settings.length && span.end - time <= JUST_EARLY[pattern.unit]
      if (isEarly) leadIn = Math.max(leadIn, span.end - time)
      return { ...note, time }
    })
  const lane = yield* addingNotes(played.filter(({ fromTake }) => fromTake).reduce(completeNote, old), added)
  return lane === old ? pattern : putLane({ ...pattern, ...(leadIn > 0 && { leadIn }) }, lane)
}

function completeNote(lane: NoteLane, { spot, note }: PlayedNote): NoteLane {
  const [index] = findNotes(lane, [{ time: spot.position, pitch: note.pitch }])
  if (index === undefined) return lane
  return {
    ...lane,
    durations: lane.durations.with(index, note.duration),
    releases: lane.releases.with(index, note.release),
  }
}
