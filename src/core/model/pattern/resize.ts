import { SAME_TIME } from '../../time/timer-queue'
import { joinColumns } from '../../util/columns'
import { firstAtOrAfter } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import { splicePoints, valueBefore } from './curves'
import { withEachTake } from './earlier-takes'
import { justBefore } from './instants'
import { makeRoomForLanes } from './lanes'
import { addNotes, mapColumns, noteAt } from './notes'
import {
  leadInOf,
  loopSpan,
  MAX_LOOP_LENGTH,
  MIN_LOOP_LENGTH,
  spanLength,
  type Lane,
  type NoteLane,
  type Pattern,
  type Span,
} from './pattern'

/** The loop twice over. Lanes with their own length stay as they are. */
export function doublePattern(pattern: Pattern): Pattern {
  const length = spanLength(loopSpan(pattern))
  return resized(pattern, length * 2, (lane) => repeatLane(cropLane(lane, loopSpan(pattern)), length))
}

/** The first half of the loop. */
export function halvePattern(pattern: Pattern): Pattern {
  const span = loopSpan(pattern)
  const half = spanLength(span) / 2
  const leadIn = Math.min(leadInOf(pattern), half / 4) + SAME_TIME
  return resized(pattern, half, (lane) => {
    if (lane.kind !== 'notes' || !pattern.leadIn)
      return cropLane(lane, { start: span.start, end: span.start + half })
    // The early notes that are kept are those of the first beat, not those of the half that goes.
    const kept = cropLane(lane, { start: span.start, end: span.start + half - leadIn }) as NoteLane
    const early = cropLane(lane, { start: span.end - leadIn, end: span.end }) as NoteLane
    return addNotes(
      kept,
      Array.from(early.times, (time, index) => ({ ...noteAt(early, index), time: half - leadIn + time })),
    )
  })
}

/** The same events in another unit, with every distance multiplied by `factor`. */
export function scalePattern(pattern: Pattern, unit: Pattern['unit'], factor: number): Pattern {
  const length = checkedLength(pattern.length * factor)
  const scaled = (lane: Lane): Lane => {
    const { smoothing, length: ownLength } = lane.settings
    const settings = {
      ...lane.settings,
      smoothing: Math.min(4, smoothing * factor),
      length: ownLength && checkedLength(ownLength * factor),
    }
    const times = keepInside(
      lane.times.map((time) => time * factor),
      length,
    )
    if (lane.kind !== 'notes') return { ...lane, settings, times }
    return { ...lane, settings, times, durations: lane.durations.map((duration) => duration * factor) }
  }
  const lanes = pattern.lanes.map((lane) => withEachTake(lane, scaled))
  const window = pattern.window && { start: pattern.window.start * factor, end: pattern.window.end * factor }
  if (window) checkedLength(spanLength(window))
  return { unit, length, window, lanes, ...(pattern.leadIn && { leadIn: pattern.leadIn * factor }) }
}

/** Stretches the pattern so that its loop is exactly so many beats. */
export function fitToBeats(pattern: Pattern, beats: number): Pattern {
  const scaled = scalePattern(pattern, 'beats', beats / spanLength(loopSpan(pattern)))
  if (!scaled.window) {
    return {
      ...scaled,
      length: beats,
      lanes: scaled.lanes.map((lane) =>
        withEachTake(lane, (each) => ({ ...each, times: keepInside(each.times, beats) })),
      ),
    }
  }
  const window = { start: scaled.window.start, end: scaled.window.start + beats }
  return { ...scaled, window, length: Math.max(scaled.length, window.end) }
}

function checkedLength(length: number): number {
  if (length < MIN_LOOP_LENGTH) throw new UserError('The loop cannot be made any shorter.')
  if (length > MAX_LOOP_LENGTH) throw new UserError('The loop cannot be made any longer.')
  return length
}

/** Rounding can push the last event onto the end. */
function keepInside(times: Float64Array, length: number): Float64Array {
  if (times.length === 0 || times.at(-1)! < length) return times
  const last = justBefore(length)
  return times.map((time) => Math.min(time, last))
}

function resized(pattern: Pattern, length: number, change: (lane: Lane) => Lane): Pattern {
  checkedLength(length)
  const fitted = (lane: Lane): Lane => {
    const changed = lane.settings.length ? cropLane(lane, loopSpan(pattern, lane)) : change(lane)
    return { ...changed, times: keepInside(changed.times, lane.settings.length ?? length) }
  }
  const lanes = pattern.lanes.map((lane) => withEachTake(lane, fitted))
  return makeRoomForLanes({ ...pattern, length, window: null, lanes })
}

export function cropLane(lane: Lane, { start, end }: Span): Lane {
  const first = firstAtOrAfter(lane.times, start)
  const last = firstAtOrAfter(lane.times, end)
  const times = lane.times.slice(first, last).map((time) => time - start)
  if (lane.kind === 'notes') return { ...mapColumns(lane, (column) => column.slice(first, last)), times }
  if (lane.kind === 'data') return { ...lane, times, events: lane.events.slice(first, last) }
  const initial = first > 0 || last === 0 ? (valueBefore(lane, first) ?? null) : lane.initial
  return { ...lane, times, initial, values: lane.values.slice(first, last) }
}

function repeatLane(lane: Lane, length: number): Lane {
  const times = twice(lane.times).map((time, index) => (index < lane.times.length ? time : time + length))
  if (lane.kind === 'notes') return { ...mapColumns(lane, twice), times }
  if (lane.kind === 'data') return { ...lane, times, events: [...lane.events, ...lane.events] }
  const repeated = { ...lane, times, values: twice(lane.values) }
  // The second half has to start from the initial value, as every pass did.
  if (lane.initial === null || !(times[lane.times.length]! > length) || lane.values.at(-1) === lane.initial)
    return repeated
  return splicePoints(repeated, { start: length, end: length }, [{ time: length, value: lane.initial }])
}

function twice(column: Float64Array): Float64Array {
  return joinColumns(column, column)
}
