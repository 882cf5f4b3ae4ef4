import type { Point } from '../../model/pattern/curves'
import { runsBackwards } from '../../model/pattern/motion'
import { spanLength, type Span } from '../../model/pattern/pattern'
import { clamp } from '../../util/numbers'
import type { LoopPath } from './playhead'

/** A value that a hand gave a control, which holds from this travel on. */
export interface StrokeMove {
  readonly travel: number
  readonly value: number
}

/** What a stroke puts in place of a span of the curve. */
export interface StrokePiece {
  readonly span: Span
  readonly points: readonly Point[]
  readonly backwards: boolean
}

/** Lays a hand's moves, from the first of them to `endTravel`, where the playhead passed: a piece for each pass. */
export function strokePieces(path: LoopPath, moves: readonly StrokeMove[], endTravel: number): StrokePiece[] {
  const length = spanLength(path.span)
  const lastPass = Math.floor(endTravel / length)
  // Anything before the last two passes has been written over again.
  const firstPass = Math.max(Math.floor(moves[0]!.travel / length), lastPass - 2)
  const pieces: StrokePiece[] = []
  for (let pass = firstPass; pass <= lastPass; pass++) {
    const start = Math.max(moves[0]!.travel, pass * length)
    const end = Math.min(endTravel, (pass + 1) * length)
    const inPass = moves.filter(({ travel }) => travel >= start && (travel < end || pass === lastPass))
    const carried = inPass[0]?.travel === start ? undefined : moves.findLast(({ travel }) => travel < start)
    if (end <= start && inPass.length === 0) continue
    const passMoves = carried ? [{ travel: start, value: carried.value }, ...inPass] : inPass
    pieces.push(pieceInPass(path, pass, passMoves, end))
  }
  return pieces
}

function pieceInPass(
  { span, direction }: LoopPath,
  pass: number,
  moves: readonly StrokeMove[],
  endTravel: number,
): StrokePiece {
  const backwards = runsBackwards(direction, pass)
  const place = (travel: number): number => {
    const offset = travel - pass * spanLength(span)
    if (travel >= (pass + 1) * spanLength(span)) return backwards ? span.start : span.end
    return clamp(backwards ? span.end - offset : span.start + offset, span.start, span.end)
  }
  const [from, to] = [place(moves[0]!.travel), place(endTravel)]
  // Backwards, a value covers the stretch below its position, so its point lies where the next move was made.
  const points = moves.map(({ travel, value }, index): Point => ({
    time: place(backwards ? (moves[index + 1]?.travel ?? endTravel) : travel),
    value,
  }))
  if (backwards) return { span: { start: to, end: from }, points: points.reverse(), backwards }
  return { span: { start: from, end: to }, points, backwards }
}
