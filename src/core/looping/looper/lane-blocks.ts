import { valueBefore } from '../../model/pattern/curves'
import { isVelocityPrefix, ownersOf } from '../../model/pattern/expression'
import { leadingLane, needsPassCurve, PassCurve } from '../../model/pattern/heard-curve'
import type { Direction } from '../../model/pattern/motion'
import type { Note } from '../../model/pattern/notes'
import { Passes, type Pass } from '../../model/pattern/passes'
import { loopSpan, spanLength } from '../../model/pattern/pattern'
import type { ControlLane, DataLane, Lane, NoteLane, Pattern, Span } from '../../model/pattern/pattern'
import { ShapedCurve } from '../../model/pattern/shaped-curve'
import { ShapedNotes } from '../../model/pattern/shaped-notes'
import { gridOf, type SeededShaping, type Shaping } from '../../model/pattern/quantise'
import { computedPointCount } from '../../model/pattern/smooth'
import { prefixLaneOf } from '../../model/pattern/velocity-prefix'
import { SAME_TIME } from '../../time/timer-queue'
import type { Json } from '../../util/objects'
import { firstAtOrAfter } from '../../util/numbers'

const EVENTS_PER_BLOCK = 96
/** Smoothed points cost more than stored ones, and all the smoothed lanes of a loop begin their blocks together. */
const SMOOTHED_POINTS_PER_BLOCK = 24

/** Consecutive events of one pass, as they are heard. */
export interface EventBlock {
  /** In travel, from the start of the pass. */
  readonly offsets: ArrayLike<number>
  /** By the kind of lane: notes, values or data. */
  readonly events: ArrayLike<Note | Json>
  /** The value that a control has as the block begins, if that is known. */
  readonly before?: number | null
}

export const NO_EVENTS: EventBlock = { offsets: [], events: [] }

/** Cuts a lane's pass into equal stretches, which are shaped only as the playhead comes to them. */
export interface LaneBlocks {
  readonly lane: Lane
  readonly passes: Passes
  /** 0 if the lane has nothing to send in the loop. */
  readonly count: number
  /** All that the blocks are computed from, so a cursor can be kept through an edit that changes none of it. */
  readonly ingredients: readonly unknown[]
  /** For a control: whether a pass restores it before its first point. */
  readonly hasStartingValue?: boolean
  /** Only a lane whose passes may differ has one. */
  readonly curve?: PassCurve
  read(index: number, pass: Pass): EventBlock
  /** The notes of a pass that began before `offset` and last beyond `until`. */
  heldOver?(offset: number, until: number, backwards: boolean): Note[]
}

export function blocksOf(
  pattern: Pattern,
  lane: Lane,
  shaping: SeededShaping,
  direction: Direction,
): LaneBlocks {
  const span = loopSpan(pattern, lane)
  const { settings } = leadingLane(pattern, lane)
  const passes = new Passes(
    pattern,
    { ...lane, settings: { ...settings, length: lane.settings.length } },
    direction,
  )
  const stored = firstAtOrAfter(lane.times, span.end) - firstAtOrAfter(lane.times, span.start)
  const count = Math.ceil(stored / EVENTS_PER_BLOCK)
  if (lane.kind === 'data') return dataBlocks(lane, span, passes, count)
  const notes = lane.kind === 'notes' ? lane : isVelocityPrefix(lane.target) && ownersOf(pattern, lane)
  const prefixes = notes ? carriedPrefixes(pattern, notes, shaping, direction) : undefined
  if (lane.kind === 'notes')
    return noteBlocks(
      lane,
      span,
      passes,
      count,
      new ShapedNotes(pattern, lane, shaping, direction === 'pingPong', prefixes),
    )
  // It sends nothing itself, but is not empty, so that the player lets go of the control when it stops.
  if (lane === prefixes) return { lane, passes, count: 1, ingredients: [lane], read: () => NO_EVENTS }
  return needsPassCurve(pattern, lane)
    ? passBlocks(span, passes, new PassCurve(pattern, lane, shaping))
    : curveBlocks(span, passes, count, new ShapedCurve(pattern, lane, shaping))
}

/** Notes that are not played where they lie take their velocity prefixes along, and that lane is not played as a curve. */
function carriedPrefixes(
  pattern: Pattern,
  notes: NoteLane,
  shaping: Shaping,
  direction: Direction,
): ControlLane | undefined {
  const isMoved = direction === 'reverse' || direction === 'pingPong' || gridOf(pattern, shaping)
  const lane = isMoved ? prefixLaneOf(pattern, notes) : undefined
  return lane?.settings.muted ? undefined : lane
}

function noteBlocks(
  lane: NoteLane,
  span: Span,
  passes: Passes,
  count: number,
  notes: ShapedNotes,
): LaneBlocks {
  const fromStart = (note: Note): Note => ({ ...note, time: note.time - span.start })
  return {
    lane,
    passes,
    count,
    ingredients: notes.ingredients,
    read(index, { backwards }) {
      const { start, end } = partOf(backwards ? { start: 0, end: spanLength(span) } : span, index, count)
      const events = backwards ? notes.mirroredWithin(start, end) : notes.within({ start, end })
      return { offsets: events.map(({ time }) => (backwards ? time : time - span.start)), events }
    },
    heldOver: (offset, until, backwards) =>
      backwards
        ? notes.mirroredHeldOver(offset, until)
        : notes.heldOver(span.start + offset, span.start + until).map(fromStart),
  }
}

function curveBlocks(span: Span, passes: Passes, stored: number, curve: ShapedCurve): LaneBlocks {
  const parts = curve.smooths
    ? Math.ceil(computedPointCount(span) / SMOOTHED_POINTS_PER_BLOCK)
    : Math.max(1, stored)
  const count = stored > 0 || curve.hasStartingValue ? parts : 0
  return {
    lane: curve.withPivot,
    passes,
    count,
    ingredients: curve.ingredients,
    hasStartingValue: curve.hasStartingValue,
    read(index, { backwards }) {
      const part = partOf(span, backwards ? count - 1 - index : index, count)
      return pointsAsBlock(curve.within(part, backwards), span, passes.speed, backwards)
    },
  }
}

function passBlocks(span: Span, passes: Passes, curve: PassCurve): LaneBlocks {
  const count = Math.max(1, Math.ceil(curve.size / EVENTS_PER_BLOCK))
  return {
    lane: curve.heardLane,
    passes,
    count,
    ingredients: curve.ingredients,
    hasStartingValue: true,
    curve,
    read(index, pass) {
      const part = partOf(span, pass.backwards ? count - 1 - index : index, count)
      return pointsAsBlock(curve.within(part, pass), span, passes.speed, pass.backwards)
    },
  }
}

function pointsAsBlock(
  points: Pick<ControlLane, 'times' | 'values' | 'initial'>,
  span: Span,
  speed: number,
  backwards: boolean,
): EventBlock {
  const { times, values, initial } = points
  if (!backwards)
    return { offsets: times.map((time) => (time - span.start) / speed), events: values, before: initial }
  // Crossing a point backwards uncovers the value before it. On the loop's start, that is from outside the loop.
  const first = firstAtOrAfter(times, span.start + SAME_TIME)
  const crossed = times.subarray(first)
  return {
    offsets: crossed.map((time) => (span.end - time) / speed).reverse(),
    events: crossed.map((_, point) => valueBefore(points, first + point)!).reverse(),
    before: valueBefore(points, times.length),
  }
}

function dataBlocks(lane: DataLane, span: Span, passes: Passes, count: number): LaneBlocks {
  return {
    lane,
    passes,
    count,
    ingredients: [lane, span.start, span.end],
    read(index, { backwards }) {
      const { start, end } = partOf(span, backwards ? count - 1 - index : index, count)
      const [first, rest] = [firstAtOrAfter(lane.times, start), firstAtOrAfter(lane.times, end)]
      const [times, events] = [lane.times.subarray(first, rest), lane.events.slice(first, rest)]
      if (!backwards) return { offsets: times.map((time) => time - span.start), events }
      return { offsets: times.map((time) => span.end - time).reverse(), events: events.reverse() }
    },
  }
}

function partOf(span: Span, index: number, count: number): Span {
  const edge = (at: number): number =>
    at === count ? span.end : span.start + (spanLength(span) * at) / count
  return { start: edge(index), end: edge(index + 1) }
}
