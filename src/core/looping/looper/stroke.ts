import { overwriteSpan, type Point } from '../../model/pattern/curves'
import { runsBackwards } from '../../model/pattern/motion'
import { spanLength, type ControlLane } from '../../model/pattern/pattern'
import { clamp, firstAtOrAfter } from '../../util/numbers'
import type { LoopPath } from './playhead'

/** A value that a hand gave a control, which holds from this travel on. */
export interface Move {
  readonly travel: number
  readonly value: number
}

/** Writes a hand's moves over a curve, from the first of them to `endTravel`, where the playhead passed. */
export function writeStroke(
  lane: ControlLane,
  path: LoopPath,
  moves: readonly Move[],
  endTravel: number,
  patternLength: number,
): ControlLane {
  const length = spanLength(path.span)
  const lastPass = Math.floor(endTravel / length)
  // Anything before the last two passes has been written over again.
  const firstPass = Math.max(Math.floor(moves[0]!.travel / length), lastPass - 2)
  for (let pass = firstPass; pass <= lastPass; pass++) {
    const start = Math.max(moves[0]!.travel, pass * length)
    const end = Math.min(endTravel, (pass + 1) * length)
    const inPass = moves.filter(({ travel }) => travel >= start && (travel < end || pass === lastPass))
    const carried = inPass[0]?.travel === start ? undefined : moves.findLast(({ travel }) => travel < start)
    if (end <= start && inPass.length === 0) continue
    const passMoves = carried ? [{ travel: start, value: carried.value }, ...inPass] : inPass
    lane = writePass(lane, path, pass, passMoves, end, patternLength)
  }
  return lane
}

function writePass(
  lane: ControlLane,
  path: LoopPath,
  pass: number,
  moves: readonly Move[],
  endTravel: number,
  patternLength: number,
): ControlLane {
  const { span, direction } = path
  const backwards = runsBackwards(direction, pass)
  const place = (travel: number): number => {
    const offset = travel - pass * spanLength(span)
    if (travel >= (pass + 1) * spanLength(span)) return backwards ? span.start : span.end
    return clamp(backwards ? span.end - offset : span.start + offset, span.start, span.end)
  }
  const [from, to] = [place(moves[0]!.travel), place(endTravel)]
  if (!backwards) {
    const points = moves.map(({ travel, value }): Point => ({ time: place(travel), value }))
    // A stroke is written piece by piece, and each piece starts with the value that the last one left.
    if (lane.values[firstAtOrAfter(lane.times, from) - 1] === points[0]!.value) points.shift()
    return overwriteSpan(lane, { start: from, end: to }, points, patternLength)
  }
  // Backwards, a value covers the stretch below its position, so its point lies where the next move was made.
  const points = moves.map(({ value }, index): Point => ({
    time: place(moves[index + 1]?.travel ?? endTravel),
    value,
  }))
  return overwriteSpan(lane, { start: to, end: from }, points.reverse(), patternLength)
}
