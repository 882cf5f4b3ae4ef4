// What a control's lane plays on one pass: a blend of its movements, then depth and offset, then the fade.
import { joinColumns, makeColumn } from '../../util/columns'
import { firstAfter, interpolate, modulo, noise } from '../../util/numbers'
import { Memo } from '../../util/memo'
import { between, fromFraction, toFraction } from '../../util/range'
import { Blends, type Points } from './blend'
import { bytesOf } from './bytes'
import { shapeValue, startingValueOf } from './depth'
import { justBefore } from './instants'
import { isLayer } from './layers'
import type { Direction } from './motion'
import { seamOfDirection, type Pass } from './passes'
import {
  DEFAULT_LANE_SETTINGS,
  loopSpan,
  spanLength,
  type ControlLane,
  type Lane,
  type Pattern,
  type Span,
} from './pattern'
import type { SeededShaping } from './quantise'
import { shapeLane } from './shape'
import { computedPointCount, seamOf } from './smooth'

/** With less of its depth than this, a lane has died away: it is under half a step of a 7-bit control. */
const FAINTEST = 1 / 256
/** Steps by the golden ratio never return, and each lands far from the last. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2
/** How far a pass strays from those steps, so that no order can be heard in them. */
const SCATTER = 1 / 4
/** How many steps a seam is crossed in, for a gap of the knob's whole travel. */
const SEAM_STEPS = 128

/** All that tells one pass from another. */
interface Mix {
  readonly blend: number
  /** The share of its depth that is left. */
  readonly level: number
}

/** The lane whose settings say how this one is played: the high byte's, for either of a pair. */
export function leadingLane<Kind extends Lane>(pattern: Pattern, lane: Kind): Kind | ControlLane {
  return bytesOf(pattern, lane)?.[0] ?? lane
}

/** Whether it takes a `PassCurve` to play it. */
export function needsPassCurve(pattern: Pattern, lane: ControlLane): boolean {
  const { settings, takes } = leadingLane(pattern, lane)
  const blends = takes.length > 0 && settings.blend + settings.vary > 0
  return (
    (blends || settings.fade > 0 || settings.trigger !== null) && lane.times.length + lane.takes.length > 0
  )
}

type BlendShaping = Pick<SeededShaping, 'closeSeam' | 'instruments'>

function blendsOf(pattern: Pattern, lane: ControlLane, { closeSeam, instruments }: BlendShaping): Blends {
  const { smoothing, trigger } = leadingLane(pattern, lane).settings
  return new Blends(pattern, lane, instruments, { smoothing, closeSeam: closeSeam && !trigger })
}

/** The slow part of every blend that the lane could be asked for, one pair of takes at a time. */
export function matchingJobs(
  pattern: Pattern,
  lane: ControlLane,
  shaping: BlendShaping,
  direction: Direction,
): (() => void)[] {
  const blends = blendsOf(pattern, lane, shaping)
  const wraps = !blends.lanes[0].settings.trigger && seamOfDirection(direction) === 'wrap'
  return Array.from(
    { length: blends.glides ? blends.last : 0 },
    (_, index) => () => blends.match(index, wraps),
  )
}

/** Works out a pass one part at a time, from the lane and the pass alone. */
export class PassCurve {
  /** Two with the same ingredients give the same curves. */
  readonly ingredients: readonly unknown[]
  private readonly blends: Blends
  private readonly settings: ControlLane['settings']

  constructor(
    pattern: Pattern,
    private readonly lane: ControlLane,
    private readonly shaping: SeededShaping,
  ) {
    const { lanes, span, finish } = (this.blends = blendsOf(pattern, lane, shaping))
    const { seed, instruments } = shaping
    this.settings = lanes[0].settings
    this.ingredients = [lane, ...lanes, span.start, span.end, finish.closeSeam, seed, instruments]
  }

  /** The lane, with the settings that would be applied twice to what `within` gives set aside. */
  get heardLane(): ControlLane {
    const { lane } = this
    return isLayer(lane) ? lane : { ...lane, settings: { ...lane.settings, depth: 1, offset: 0 } }
  }

  /** About how many points a pass has. */
  get size(): number {
    const [lane, low] = this.blends.lanes
    const stored = Math.max(
      lane.times.length,
      low?.times.length ?? 0,
      ...lane.takes.map(({ times }) => times.length),
    )
    return this.settings.smoothing > 0 ? computedPointCount(this.blends.span) : stored
  }

  /** This pass and all after it rest where the lane has died away to. */
  hasDied(pass: Pass): boolean {
    return this.mixes(pass).every(({ level }) => level === 0)
  }

  /** The pass's mix, and the one that it has to go on from, if that is another. */
  mixes({ number, age, seam }: Pass): [Mix] | [Mix, Mix] {
    const own = this.mixOf(number, age)
    const last = seam === 'none' ? own : this.mixOf(number - 1, Math.max(0, age - 1))
    return own.blend === last.blend && own.level === last.level ? [own] : [own, last]
  }

  within(part: Span, pass: Pass): Points {
    const [own, last] = this.mixes(pass)
    const wraps = pass.seam === 'wrap'
    let points = this.played(own, part, wraps)
    if (last && this.blends.glides) points = this.acrossSeam(points, part, own, last, pass)
    if (last || own.level < 1 || own.blend % 1 > 0) points = withoutRepeats(points)
    return this.blends.lanes[1] ? mapValues(points, this.blends.ownPart) : points
  }

  private mixOf(number: number, age: number): Mix {
    const { settings, blends, shaping } = this
    const level = (1 - settings.fade) ** age
    if (level < FAINTEST) return { blend: 0, level: 0 }
    const drawn = modulo(
      noise(shaping.seed, 0) + number * GOLDEN_STEP + SCATTER * noise(shaping.seed, number),
      1,
    )
    const blend = interpolate(Math.min(settings.blend, blends.last), drawn * blends.last, settings.vary)
    return { blend, level }
  }

  private played({ blend, level }: Mix, part: Span, wraps: boolean): Points {
    const { blends } = this
    const { home } = this.settings
    // A layer's depth and offset may take it beyond the range, so they are left to whatever adds it.
    const { depth, offset } = isLayer(this.lane) ? DEFAULT_LANE_SETTINGS : this.settings
    const points = blends.within(blend, part, wraps)
    if (level === 1 && depth === 1 && offset === 0) return points
    const { range } = blends
    const pivot = toFraction(
      range,
      blends.joined((lane) => startingValueOf(lane, range)),
    )
    const rest =
      home === undefined
        ? pivot
        : toFraction(
            range,
            blends.joined(({ settings }) => settings.home ?? 0),
          )
    return mapValues(points, (value) => {
      const full = pivot + (toFraction(range, value) - pivot) * depth
      return fromFraction(range, interpolate(rest, full, level) + offset)
    })
  }

  /** A pass sets off as the last one would have gone on, and soon is itself. So no seam jumps that the hand did not play. */
  private acrossSeam(points: Points, part: Span, own: Mix, last: Mix, { backwards, seam }: Pass): Points {
    const { span, range } = this.blends
    const width = spanLength(seamOf(span))
    const stretch = backwards ? seamOf(span) : { start: span.start, end: span.start + width }
    if (part.start >= stretch.end || part.end <= stretch.start) return points
    const [from, to] = [last, own].map((mix) => this.played(mix, stretch, seam === 'wrap')) as [
      Points,
      Points,
    ]
    const edge = backwards ? span.end : span.start
    const gap = Math.abs(toFraction(range, heldAt(from, edge)) - toFraction(range, heldAt(to, edge)))
    if (gap < FAINTEST) return points

    const steps = Math.min(Math.ceil(gap * SEAM_STEPS), computedPointCount(stretch))
    const stepTimes = makeColumn(steps + 1, (step) => interpolate(stretch.start, stretch.end, step / steps))
    const valueAt = (time: number): number => {
      if (time < stretch.start || time >= stretch.end) return heldAt(points, time)
      const step = firstAfter(stepTimes, time) - 1
      return between(
        range,
        heldAt(from, time),
        heldAt(to, time),
        (backwards ? steps - 1 - step : step) / steps,
      )
    }
    const inPart = stepTimes.filter((time) => time >= part.start && time < part.end)
    const times = joinColumns(points.times, inPart).sort()
    return { times, values: times.map(valueAt), initial: valueAt(justBefore(part.start)) }
  }
}

const heardCurves = new Memo<Lane, ControlLane>()

/**
 * A control's whole curve as it is heard on one pass, for drawing. Depth and offset are in its values, and no longer in
 * its settings, unless it is a layer. It stays the same object for as long as the passes do not differ.
 */
export function heardCurve(
  pattern: Pattern,
  lane: ControlLane,
  shaping: SeededShaping,
  pass: Pass,
): ControlLane {
  if (!needsPassCurve(pattern, lane)) {
    const shaped = shapeLane(pattern, lane, shaping)
    const { depth, offset } = lane.settings
    if (isLayer(lane) || (depth === 1 && offset === 0)) return shaped
    const heard = (value: number): number => shapeValue(shaped, value, shaping.instruments)
    return heardCurves.get(lane, [shaped, shaping.instruments], () => ({
      ...shaped,
      settings: { ...lane.settings, depth: 1, offset: 0 },
      initial: shaped.initial === null ? null : heard(shaped.initial),
      values: shaped.values.map(heard),
    }))
  }
  const curve = new PassCurve(pattern, lane, shaping)
  const mixes = curve.mixes(pass).flatMap((mix) => [mix.blend, mix.level])
  const ingredients = [...curve.ingredients, ...mixes, pass.seam, mixes.length > 2 && pass.backwards]
  return heardCurves.get(lane, ingredients, () => ({
    ...curve.heardLane,
    ...curve.within(loopSpan(pattern, lane), pass),
  }))
}

function heldAt({ times, values, initial }: Points, time: number): number {
  return values[firstAfter(times, time) - 1] ?? initial
}

function mapValues({ times, values, initial }: Points, change: (value: number) => number): Points {
  return { times, values: values.map(change), initial: change(initial) }
}

/** Leaves out the points that change nothing, and those that another replaces at once. */
function withoutRepeats({ times, values, initial }: Points): Points {
  const kept = { times: new Float64Array(times.length), values: new Float64Array(times.length) }
  let count = 0
  for (let index = 0, last = initial; index < times.length; index++) {
    if (values[index] === last || times[index + 1] === times[index]) continue
    kept.times[count] = times[index]!
    kept.values[count++] = last = values[index]!
  }
  return { times: kept.times.subarray(0, count), values: kept.values.subarray(0, count), initial }
}
