import { PAIR_SECONDS } from '../../model/midi/message'
import { emptyControlLane, overwriteSpan, valueAt } from '../../model/pattern/curves'
import { withBlendKept } from '../../model/pattern/earlier-takes'
import type { ControlGesture } from '../../model/pattern/gesture'
import { possibleGroup } from '../../model/pattern/groups'
import { justAfter, justBefore } from '../../model/pattern/instants'
import { findCentreLane, makeRoomForLanes, placeCurve } from '../../model/pattern/lanes'
import { positionAt, runsBackwards } from '../../model/pattern/motion'
import { spanLength, type ControlLane, type Pattern } from '../../model/pattern/pattern'
import { laneRange, unshapeValue } from '../../model/pattern/depth'
import { isContinuous, isPedal, restValue, targetKey, type ControlTarget } from '../../model/pattern/target'
import { JOIN_SECONDS, REST_SECONDS, STEP_SECONDS } from '../../model/pattern/touch'
import type { Instruments } from '../../model/sound/instruments'
import { firstAtOrAfter } from '../../util/numbers'
import { between } from '../../util/range'
import { canLatch } from './latch'
import type { LoopPath } from './playhead'
import { strokePieces, type StrokeMove, type StrokePiece } from './stroke'

/** One hand on one control, from its first move until it rests, or with Latch until the overdub ends. */
interface Stroke {
  readonly target: ControlTarget
  /** The control's value before the hand came, for a lane that does not exist yet. */
  readonly initial: number | null
  /** The last one that was written, and those still to write. */
  moves: StrokeMove[]
  /** The travel up to which the hand is known to have had the control. */
  reached: number
  /** Since it was last written. */
  hasMoved: boolean
  lastMoved: number
  /** The travel of its last move. */
  movedAt: number
  /** A pedal that is down, or a knob under the pointer. */
  held: boolean
  readonly canLatch: boolean
  readonly struck: number | null
}

/** Where one lane is. Its travel is its own, which differs from the loop's if it has a speed or a trigger. */
export interface LanePlayhead extends LoopPath {
  readonly travel: number
  /** A triggered lane holds its end, so whatever is played after that goes there. */
  readonly furthest: number
  /** Tells the passes of a triggered lane apart. */
  readonly struck: number | null
  readonly travelPerSecond: number
  readonly instruments: Instruments
}

/** The control side of an overdub: each stroke replaces just the span of its lane that it covered. */
export class OverdubCurves {
  /** A stroke goes on with its last value when the hand rests. */
  latches = false
  private readonly strokes = new Map<string, Stroke>()
  /** For each lane that the overdub has added, the travel of its first move. */
  private readonly newSince = new Map<string, number>()
  /** Strokes that were not written yet when the hand began another on the same control. */
  private readonly ended: Stroke[] = []
  private previous: { readonly key: string; readonly time: number; readonly travel: number } | null = null

  get isEmpty(): boolean {
    return this.strokes.size + this.ended.length === 0
  }

  get hasLatched(): boolean {
    return [...this.strokes.values()].some((stroke) => this.isLatched(stroke))
  }

  latchedValue(target: ControlTarget): number | undefined {
    const stroke = this.latches ? this.strokes.get(targetKey(target)) : undefined
    return stroke && this.isLatched(stroke) ? stroke.moves.at(-1)!.value : undefined
  }

  add(
    pattern: Pattern,
    { target, value, held = false }: ControlGesture,
    time: number,
    { span, direction, travel: playhead, struck }: LanePlayhead,
    before: number | undefined,
  ): void {
    const backwards = runsBackwards(direction, Math.floor(playhead / spanLength(span)))
    const travel = this.travelInGroup(target, time, playhead, backwards)
    const key = targetKey(target)
    const pedalUp = isPedal(target) && value === 0
    let stroke = this.strokes.get(key)
    if (stroke && (this.hasEnded(stroke, time) || stroke.struck !== struck)) {
      this.ended.push(stroke)
      this.strokes.delete(key)
      stroke = undefined
    }
    if (!stroke && pedalUp) return
    if (!stroke) {
      stroke = {
        target,
        initial: restValue(target) ?? before ?? null,
        moves: [],
        reached: travel,
        hasMoved: true,
        lastMoved: time,
        movedAt: travel,
        held,
        canLatch: canLatch(pattern, target),
        struck,
      }
      this.strokes.set(key, stroke)
    }
    stroke.movedAt = stroke.reached = Math.max(travel, stroke.reached)
    // A release only ends the stroke: the old curve then shows through, and may have a press of its own there.
    if (!pedalUp) stroke.moves.push({ travel: stroke.reached, value })
    stroke.hasMoved = true
    stroke.lastMoved = pedalUp ? -Infinity : time
    stroke.held = isPedal(target) ? !pedalUp : held
  }

  /** Returns the pattern with what the hands have done. Strokes end when they rest, or all at once if `endsAll`. */
  writeInto(
    pattern: Pattern,
    time: number,
    playheadOf: (target: ControlTarget) => LanePlayhead,
    endsAll: boolean,
  ): Pattern {
    const due = this.ended.splice(0).map((stroke) => ({ stroke, ends: true }))
    for (const [key, stroke] of this.strokes) {
      const ends = endsAll || this.hasEnded(stroke, time)
      if (ends) this.strokes.delete(key)
      if (ends || this.isHeld(stroke) || stroke.hasMoved) due.push({ stroke, ends })
    }
    let written = pattern
    for (const { stroke, ends } of due) {
      const now = playheadOf(stroke.target)
      // It is played over what is heard.
      written = withBlendKept(written, laneOf(written, stroke), now.instruments, now.direction)
      for (const piece of this.takePieces(written, stroke, now, ends))
        written = writePiece(makeRoomForLanes(written), stroke, piece)
    }
    return written
  }

  /** Drops the strokes, whose travels mean nothing once the playhead has been put elsewhere. */
  forget(): void {
    this.strokes.clear()
    this.ended.length = 0
    this.newSince.clear()
    this.previous = null
  }

  private isLatched(stroke: Stroke): boolean {
    return this.latches && stroke.canLatch
  }

  private isHeld(stroke: Stroke): boolean {
    return stroke.held || this.isLatched(stroke)
  }

  private hasEnded(stroke: Stroke, time: number): boolean {
    return !this.isHeld(stroke) && time - stroke.lastMoved >= REST_SECONDS
  }

  private takePieces(pattern: Pattern, stroke: Stroke, now: LanePlayhead, ends: boolean): StrokePiece[] {
    const key = targetKey(stroke.target)
    const lane = laneOf(pattern, stroke)
    const last = stroke.moves.at(-1)!
    const cycle = spanLength(now.span) * (now.direction === 'pingPong' ? 2 : 1)
    // Once a value fills the lane, writing it again would only fill the history.
    if (!stroke.hasMoved && stroke.reached > stroke.movedAt + cycle) return []
    if (lane.times.length === 0 && !isPedal(lane.target)) this.newSince.set(key, stroke.moves[0]!.travel)
    if (this.isHeld(stroke)) stroke.reached = Math.max(stroke.reached, now.travel)
    const handEnd = stroke.reached
    const newSince = this.newSince.get(key)
    const staysUntil = newSince === undefined ? -Infinity : endOfBlank(now, newSince, handEnd)
    const moves = stroke.moves.map(({ travel, value }) => ({
      travel,
      value: unshapeValue(lane, value, now.instruments),
    }))
    if (ends && staysUntil <= handEnd)
      moves.push(
        ...joiningMoves(lane, { travel: handEnd, value: moves.at(-1)!.value }, now).filter(
          ({ travel }) => travel < now.furthest,
        ),
      )
    const end = Math.max(handEnd, Math.min(staysUntil, now.furthest), moves.at(-1)!.travel)
    stroke.moves = [{ travel: handEnd, value: last.value }]
    stroke.hasMoved = false
    return strokePieces(now, moves, end)
  }

  /**
   * Backwards, the second message of a value would come to lie before the first, and the pair would be taken for one
   * that is sent the other way round. So it is put just after it.
   */
  private travelInGroup(target: ControlTarget, time: number, travel: number, backwards: boolean): number {
    const { previous } = this
    const isSecond =
      backwards &&
      previous !== null &&
      time - previous.time <= PAIR_SECONDS &&
      previous.key !== targetKey(target) &&
      possibleGroup(target).some((member) => targetKey(member) === previous.key)
    this.previous = isSecond ? null : { key: targetKey(target), time, travel }
    return isSecond ? justBefore(previous.travel) : travel
  }
}

function laneOf(pattern: Pattern, { target, initial }: Stroke): ControlLane {
  return findCentreLane(pattern, target) ?? emptyControlLane(target, initial)
}

function writePiece(pattern: Pattern, stroke: Stroke, { span, points, backwards }: StrokePiece): Pattern {
  const lane = laneOf(pattern, stroke)
  // A stroke is written piece by piece, and each piece starts with the value that the last one left.
  const repeats = !backwards && lane.values[firstAtOrAfter(lane.times, span.start) - 1] === points[0]!.value
  return placeCurve(pattern, overwriteSpan(lane, span, points.slice(repeats ? 1 : 0), pattern.length))
}

/**
 * A new lane has no old curve to return to. So a hand's last value stays until this travel, where the pass ends or the
 * playhead comes round to the first move. `since` is the travel of that move, and `travel` the hand's.
 */
function endOfBlank({ span, direction }: LoopPath, since: number, travel: number): number {
  const length = spanLength(span)
  const seam = (Math.floor(since / length) + 1) * length
  if (travel < seam) return seam
  // Just past the first move, or rounding could leave a sliver of the starting value ahead of it.
  if (direction !== 'pingPong') return justAfter(since + length)
  // On the way back, the playhead first goes over what the hand has just done.
  return travel >= 2 * seam - since ? seam + length : -Infinity
}

/** A short ramp from where the hand left off to the old curve. A control that cannot glide just holds that long. */
function joiningMoves(lane: ControlLane, from: StrokeMove, now: LanePlayhead): StrokeMove[] {
  const { span, direction } = now
  if (isPedal(lane.target)) return []
  const distance = Math.min(JOIN_SECONDS * now.travelPerSecond, spanLength(span) / 8)
  const old = valueAt(lane, positionAt(span, direction, from.travel + distance)) ?? from.value
  const steps = Math.round(JOIN_SECONDS / STEP_SECONDS)
  const moves = Array.from({ length: steps }, (_, index) => ({
    travel: from.travel + (distance * (index + 1)) / steps,
    value:
      isContinuous(lane.target, now.instruments) || index === steps - 1
        ? between(laneRange(lane, now.instruments), from.value, old, (index + 1) / steps)
        : from.value,
  }))
  return moves.filter(({ value }, index) => index === steps - 1 || value !== (moves[index - 1] ?? from).value)
}
