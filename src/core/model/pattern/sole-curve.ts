import { makeColumn } from '../../util/columns'
import { fromFraction, toFraction } from '../../util/range'
import { UserError } from '../../util/user-error'
import type { Instruments } from '../sound/instruments'
import { laneRange, shapeValue } from './depth'
import { withEachTake } from './earlier-takes'
import { convertLane } from './edits'
import { groupOf } from './groups'
import { justBefore } from './instants'
import { findCentreLane, findLane, makeRoomForLanes, placeCurve } from './lanes'
import { isLayer, layerZero } from './layers'
import { DEFAULT_LANE_SETTINGS, loopSpan, spanLength, type ControlLane, type Pattern } from './pattern'
import { cropLane } from './resize'
import { parameterOf, targetKey, targetRange, type ControlTarget } from './target'

// A pattern that only turns one control, which the library calls a gesture, can be put on any other.

/** More repeats than this are not written out: the lane loops by itself. */
const MOST_REPEATS = 64
/** A level below this many dB was left faded out, and is no guide to how loud it should be. */
const FADED_OUT = -40

/** Undefined for a pattern with notes, or with more than one control. */
export function soleCurve({ lanes }: Pattern): ControlLane | undefined {
  const [lane, other] = lanes.filter(({ kind, times }) => kind !== 'data' && times.length > 0)
  return lane?.kind === 'control' && !other ? lane : undefined
}

/**
 * One pass of a pattern's curve, as the same movement of another knob. On a level it peaks at `present`, the level
 * that is set now, so that it is never louder than the mix was.
 */
export function curveOn(
  source: Pattern,
  target: ControlTarget,
  instruments: Instruments,
  present?: number,
): Pattern {
  const whole = soleCurve(source)
  if (!whole) throw new UserError('Only a pattern that turns one control can be put on a knob or a lane.')
  if (target.kind === 'field') throw new UserError('That lane is silent. Give it a target first.')
  const span = loopSpan(source, whole)
  const lane = withEachTake(whole, (each) => cropLane(each, span) as ControlLane)
  const [from, to] = [laneRange(whole, instruments), targetRange(target, instruments) ?? { min: 0, max: 1 }]
  const fractionOf = (value: number): number => toFraction(from, shapeValue(whole, value, instruments))

  const parameter = parameterOf(target, instruments)
  let lift = 0
  if (parameter?.unit === 'dB') {
    const level = present !== undefined && present > FADED_OUT ? present : parameter.initial
    const peak = lane.values.reduce((most, value) => Math.max(most, fractionOf(value)), 0)
    lift = toFraction(to, level) - Math.max(peak, lane.initial === null ? 0 : fractionOf(lane.initial))
  }
  const convert = (value: number): number => fromFraction(to, fractionOf(value) + lift)
  const { smoothing, mode, trigger, speed, fade, blend, vary, onset } = lane.settings
  const initial = isLayer(whole) ? layerZero(whole) : lane.initial
  const moved: ControlLane = {
    ...convertLane({ ...lane, initial }, target, convert),
    settings: { ...DEFAULT_LANE_SETTINGS, smoothing, mode, trigger, speed, fade, blend, vary, onset },
  }
  return { unit: source.unit, length: spanLength(span), window: null, lanes: [withoutRepeats(moved)] }
}

/** The highest value of a pattern's lane on a control, if it has one. */
export function peakOf(
  pattern: Pattern | null,
  target: ControlTarget,
  instruments: Instruments,
): number | undefined {
  const lane = pattern && findLane(pattern, targetKey(target))
  if (lane?.kind !== 'control' || lane.values.length === 0) return undefined
  return shapeValue(
    lane,
    lane.values.reduce((most, value) => Math.max(most, value)),
    instruments,
  )
}

/**
 * Puts the lane of `curve` in a loop, as `placeCurve` does. In beats it keeps its rate. Where either is
 * free, it is stretched so that a whole number of passes fill the loop.
 */
export function withCurve(pattern: Pattern, curve: Pattern, bpm: number): Pattern {
  const lane = curve.lanes[0] as ControlLane
  const span = loopSpan(pattern)
  const inBeats = ({ unit }: Pattern, length: number): number =>
    unit === 'beats' ? length : (length * bpm) / 60
  const fits = inBeats(pattern, spanLength(span)) / inBeats(curve, curve.length)
  const keepsRate = pattern.unit === 'beats' && curve.unit === 'beats'
  const { trigger, fade, vary, onset } = lane.settings
  const period = keepsRate
    ? curve.length
    : spanLength(span) / (trigger ? fits : Math.max(1, Math.round(fits)))
  const passes = spanLength(span) / period
  // Written out, several passes would be triggered, fade and vary as one.
  const countsPasses = trigger !== null || fade > 0 || vary > 0
  const fills = !countsPasses && Math.abs(passes - Math.round(passes)) < 1e-9 && passes <= MOST_REPEATS
  const repeats = fills ? Math.round(passes) : 1

  const last = justBefore(fills ? span.end : span.start + period)
  const repeated = (each: ControlLane): ControlLane => {
    // Each pass starts from the initial value, as it did alone.
    const restates = each.initial !== null && !(each.times[0] === 0)
    const times = restates ? [0, ...each.times] : each.times
    const values = restates ? [each.initial!, ...each.values] : each.values
    const size = times.length
    return {
      ...each,
      times: makeColumn(size * repeats, (index) =>
        Math.min(
          last,
          span.start + period * (Math.floor(index / size) + times[index % size]! / curve.length),
        ),
      ),
      values: makeColumn(size * repeats, (index) => values[index % size]!),
    }
  }
  const old = isLayer(lane) ? undefined : findCentreLane(pattern, lane.target)
  const placed: ControlLane = {
    ...withEachTake(lane, repeated),
    settings: {
      ...old?.settings,
      ...lane.settings,
      length: fills ? null : period,
      onset: onset && onset / repeats,
    },
  }
  // The old value's low byte would now be noise.
  const stale = old ? groupOf(pattern, old).filter((member) => member !== old) : []
  const lanes = pattern.lanes.filter((other) => !stale.includes(other))
  return makeRoomForLanes(placeCurve({ ...pattern, lanes }, placed))
}

/** A control with few steps would be sent the same value many times over. */
function withoutRepeats(lane: ControlLane): ControlLane {
  const isNew = (_: number, index: number): boolean =>
    index === 0 || lane.values[index] !== lane.values[index - 1]
  return { ...lane, times: lane.times.filter(isNew), values: lane.values.filter(isNew) }
}
