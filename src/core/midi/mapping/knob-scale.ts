import { actionOf, isActionTarget } from '../../model/contract/actions'
import { targetRange } from '../../model/pattern/target'
import type { Mapping, MappingTarget } from '../../model/set/mapping'
import type { Instruments } from '../../model/sound/instruments'
import { clamp } from '../../util/numbers'
import { sameData } from '../../util/objects'
import { fitToRange, fromFraction, toFraction, type Range } from '../../util/range'
import { fullScale } from './sources'
import { defaultRange } from './targets'

const KNOB_STEPS = 127
const STRAIGHT = 1e-6

/** Ties a knob's position, from 0 to 1, to its target's value, through the mapping's range, direction and curve. */
export class KnobScale {
  /** How far one click of an endless encoder moves the position. */
  readonly step: number
  private readonly range: Range
  /** How far an encoder may go: past the usual range of an action, unless the player has set one. */
  private readonly reach: Range
  private readonly inverted: boolean
  private readonly curve: number
  /** The position that gives the middle of the range. */
  private readonly middle: number

  constructor(
    { source, target, range, invert, curve }: Mapping,
    readonly instruments: Instruments,
  ) {
    const whole = defaultRange(target, instruments)!
    const { min, max } = limitsOf(target, instruments)
    const from = clamp(range?.min ?? whole.min, min, max)
    const to = clamp(range?.max ?? whole.max, min, max)
    this.range = { ...whole, min: Math.min(from, to), max: Math.max(from, to) }
    this.reach = isActionTarget(target) && !range ? { ...whole, min, max } : this.range
    this.inverted = invert !== from > to
    this.curve = Math.abs(curve) < STRAIGHT ? 0 : curve
    // A knob has an even number of steps, so none lies halfway. MIDI's centre is the first of the upper half.
    const isBend = target.kind === 'midi' && target.control.kind === 'bend'
    const hasCentre = fullScale(source) > 1 && (from === -to || (isBend && !range))
    this.middle = hasCentre ? (fullScale(source) + 1) / 2 / fullScale(source) : 0.5
    this.step = 1 / (whole.stepped ? clamp(Math.abs(to - from), 1, KNOB_STEPS) : KNOB_STEPS)
  }

  valueAt(position: number): number {
    const { middle } = this
    const even = Math.abs(position - middle) < STRAIGHT ? 0.5 : bend(position, middle, 0.5)
    const along = this.inverted ? 1 - even : even
    return fromFraction(
      this.range,
      this.curve ? Math.expm1(this.curve * along) / Math.expm1(this.curve) : along,
    )
  }

  /**
   * Where so many clicks of an encoder take a value that lies outside the range, or is leaving it. Undefined within the
   * range. The value never leaps to the range's end, and never moves against the hand.
   */
  stepOutside(value: number, steps: number): number | undefined {
    const { range, reach } = this
    const share = (this.inverted ? -steps : steps) * this.step
    const next = range.logarithmic
      ? value * (range.max / range.min) ** share
      : value + (range.max - range.min) * share
    const isInside = (each: number): boolean => each >= range.min && each <= range.max
    if (isInside(value) && (isInside(next) || sameData(reach, range))) return undefined
    return fitToRange({ ...reach, min: Math.min(value, reach.min), max: Math.max(value, reach.max) }, next)
  }

  positionOf(value: number): number {
    const fraction = toFraction(this.range, value)
    const along = this.curve ? Math.log1p(fraction * Math.expm1(this.curve)) / this.curve : fraction
    return bend(clamp(this.inverted ? 1 - along : along, 0, 1), 0.5, this.middle)
  }
}

/** Stretches the two parts of a sweep so that `from` lies at `to`, and the ends stay. */
function bend(position: number, from: number, to: number): number {
  if (from === to) return position
  return position < from ? (position * to) / from : 1 - ((1 - position) * (1 - to)) / (1 - from)
}

/** The values that a mapping's range can reach. */
export function limitsOf(target: MappingTarget, instruments: Instruments): Range {
  const widest = isActionTarget(target) ? actionOf(target).value?.limits : undefined
  const limits =
    target.kind === 'channel'
      ? targetRange(target, instruments)
      : (widest ?? defaultRange(target, instruments))
  return limits ?? { min: -Infinity, max: Infinity }
}
