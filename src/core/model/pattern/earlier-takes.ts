// Keeps a lane's takes in step with the lane, and moves curves between the two.
import { makeColumn } from '../../util/columns'
import { firstAtOrAfter, modulo } from '../../util/numbers'
import type { Instruments } from '../sound/instruments'
import { Blends } from './blend'
import { splicePoints } from './curves'
import { groupOf } from './groups'
import { justBefore } from './instants'
import { putLane } from './lanes'
import type { Direction } from './motion'
import { seamOfDirection } from './passes'
import { loopSpan, MAX_TAKES, NO_TAKES, spanLength } from './pattern'
import type { ControlLane, Curve, Lane, Pattern, Span } from './pattern'

/** A point this little short of a loop's end, as a share of its length, was rounded there from its start. */
const ROUNDING = 1e-9

/** Makes the same change to a lane and to each of its takes. Afterwards the lane must loop from 0. */
export function withEachTake<Kind extends Lane>(lane: Kind, change: (lane: Kind) => Kind): Kind {
  if (lane.kind !== 'control' || lane.takes.length === 0) return change(lane)
  const takes = lane.takes.map((take) =>
    asTake(change({ ...lane, ...take, initial: null, takes: NO_TAKES }) as ControlLane, 0),
  )
  return { ...change(lane), takes }
}

/** `lane`, with the curve and the takes of the one that it replaces as its own takes. */
export function withEarlier(
  lane: ControlLane,
  span: Span,
  earlier: ControlLane,
  earlierSpan: Span,
  keepsPlace: boolean,
): ControlLane {
  const turn = keepsPlace ? 0 : (lane.settings.onset ?? 0) - (earlier.settings.onset ?? 0)
  const takes = [asTake(earlier, earlierSpan.start), ...earlier.takes]
    .slice(0, MAX_TAKES)
    .map((take) => refitted(take, earlierSpan, span, turn))
    .filter(({ times }) => times.length > 0)
  return { ...lane, takes }
}

/** A movement that Keep turning laid across the seam, turned round to begin where the hand did. It loops as before. */
export function fromOnset(lane: ControlLane, span: Span): ControlLane {
  const { onset, ...settings } = lane.settings
  if (!onset) return lane
  const [own, ...takes] = [asTake(lane, span.start), ...lane.takes].map((curve) =>
    refitted(curve, span, span, -onset),
  )
  const initial = own!.values.at(-1) ?? lane.initial
  return { ...lane, ...own!, initial, takes, settings: { ...settings, phase: settings.phase - onset } }
}

/** Makes the take or the blend that is heard the lane's own curve. The curve that it had becomes its first take. */
export function withBlendKept(
  pattern: Pattern,
  lane: Lane,
  instruments: Instruments,
  direction: Direction,
): Pattern {
  if (lane.kind !== 'control' || lane.takes.length === 0 || lane.settings.blend === 0) return pattern
  const span = loopSpan(pattern, lane)
  const blend = Math.min(lane.settings.blend, lane.takes.length)
  const wraps = !lane.settings.trigger && seamOfDirection(direction) === 'wrap'
  const kept = (groupOf(pattern, lane) as ControlLane[]).map((member): ControlLane => {
    const blends = new Blends(pattern, member, instruments, { smoothing: 0, closeSeam: false })
    const { times, values, initial } = blends.within(Math.min(blend, blends.last), span, wraps)
    const heard = { ...member, times, values: values.map(blends.ownPart) }
    // The lane keeps its starting value, from which its depth is measured.
    const curve = openingWith(heard, span.start, blends.ownPart(initial))
    const takes = [asTake(member, span.start), ...member.takes.filter((_, index) => index + 1 !== blend)]
    return {
      ...curve,
      takes: takes.filter((take) => take.times.length > 0).slice(0, MAX_TAKES),
      settings: { ...member.settings, blend: 0 },
    }
  })
  return kept.reduce(putLane, pattern)
}

/** A take has no starting value apart from its points. */
function asTake(lane: ControlLane, start: number): Curve {
  const needsPoint = lane.initial !== null && lane.initial !== lane.values.at(-1)
  const { times, values } = needsPoint ? openingWith(lane, start, lane.initial) : lane
  return { times, values }
}

function openingWith(lane: ControlLane, start: number, value: number): ControlLane {
  return lane.times[0]! <= start ? lane : splicePoints(lane, { start, end: start }, [{ time: start, value }])
}

/** A loop's points, stretched from one span to another and moved round by a share of the length. */
function refitted(curve: Curve, from: Span, to: Span, turn: number): Curve {
  const [first, rest] = [firstAtOrAfter(curve.times, from.start), firstAtOrAfter(curve.times, from.end)]
  if (turn === 0 && from.start === to.start && from.end === to.end && rest === curve.times.length)
    return curve
  // A take whose points all lie outside the loop still has a value there.
  if (first === rest)
    return {
      times: Float64Array.of(to.start),
      values: curve.values.slice(Math.max(0, first - 1), Math.max(1, first)),
    }
  const shares = curve.times
    .slice(first, rest)
    .map((time) => (time - from.start) / spanLength(from) + modulo(turn, 1))
  const wrapped = turn === 0 ? shares.length : firstAtOrAfter(shares, 1 - ROUNDING)
  const source = (index: number): number => (wrapped + index) % shares.length
  const timeOf = (index: number): number => {
    const share = Math.max(0, shares[source(index)]! - (source(index) >= wrapped ? 1 : 0))
    return Math.min(to.start + share * spanLength(to), justBefore(to.end))
  }
  return {
    times: makeColumn(shares.length, timeOf).sort(),
    values: makeColumn(shares.length, (index) => curve.values[first + source(index)]!),
  }
}
