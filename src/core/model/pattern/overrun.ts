import { firstAfter, firstAtOrAfter } from '../../util/numbers'
import { splicePoints, valueBefore } from './curves'
import { justBefore } from './instants'
import { spanLength, type ControlLane, type Lane, type Span } from './pattern'

/** A recording that went on past the end of its loop. */
export interface Overrun {
  readonly loop: Span
  /** From the first note or move until the recording ended. */
  readonly played: Span
  /** A hand that stops no further than this past the end was aiming for the end. */
  readonly allowance: number
}

/** The part past the end that fits into the loop's start, where nothing had been played yet. */
export function wrappingPart({ loop, played }: Overrun): Span {
  return { start: loop.end, end: Math.min(played.end, justBefore(played.start + spanLength(loop))) }
}

/** Carries a movement that crosses the loop's end on into its start. There the controls then go back as they were. */
export function wrapCurves(lanes: readonly Lane[], overrun: Overrun): readonly Lane[] {
  const part = wrappingPart(overrun)
  const movesOn = ({ kind, times }: Lane): boolean =>
    kind === 'control' && firstAfter(times, part.start + overrun.allowance) < firstAfter(times, part.end)
  if (!lanes.some(movesOn)) return lanes
  // All of them, because some only mean something together.
  return lanes.map((lane) => (lane.kind === 'control' ? wrapCurve(lane, overrun.loop, part) : lane))
}

function wrapCurve(lane: ControlLane, loop: Span, part: Span): ControlLane {
  const { times, values } = lane
  const [first, rest] = [firstAtOrAfter(times, part.start), firstAfter(times, part.end)]
  const landing = { start: loop.start, end: part.end - spanLength(loop) }
  const points = Array.from(times.subarray(first, rest), (time, index) => ({
    time: time - spanLength(loop),
    value: values[first + index]!,
  }))
  const next = firstAtOrAfter(times, loop.start)
  const isKnownAt = (index: number): boolean => index > 0 || lane.initial !== null
  if (isKnownAt(first)) points.unshift({ time: landing.start, value: valueBefore(lane, first)! })
  if (isKnownAt(next)) points.push({ time: landing.end, value: valueBefore(lane, next)! })
  return next < rest ? splicePoints(lane, landing, points) : lane
}
