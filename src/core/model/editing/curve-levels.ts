import { extremesOf, indicesWhere, makeColumn, pickValues } from '../../util/columns'
import { UserError } from '../../util/user-error'
import { interpolate, noise } from '../../util/numbers'
import { fromFraction, toFraction } from '../../util/range'
import type { Fill } from '../contract/selection-commands'
import { unshapeValue } from '../pattern/depth'
import { BEND_CENTRE } from '../pattern/target'
import type { Instruments } from '../sound/instruments'
import { levelsOf, mapSteps, stepsAt, type CurveLanes, type CurveSteps } from './curve-steps'

const MOST_STEPS = 250_000
const STEPS_PER_CYCLE = 32
/** A slow shape has at least so many points in a beat. */
const STEPS_PER_BEAT = 32

/** The level from 0 to 1 at a phase from 0 to 1. */
const WAVES: Record<Exclude<Fill['shape'], 'random'>, (phase: number) => number> = {
  sine: (phase) => (1 - Math.cos(2 * Math.PI * phase)) / 2,
  triangle: (phase) => 1 - Math.abs(1 - 2 * phase),
  rampUp: (phase) => phase,
  rampDown: (phase) => 1 - phase,
  square: (phase) => (phase < 0.5 ? 1 : 0),
}

/** Scales about the middle between the lowest and the highest step; a bend, about its centre. */
export function scaleSteps(curve: CurveLanes, steps: CurveSteps, factor: number, offset: number): CurveSteps {
  const levels = levelsOf(curve, steps)
  const [lowest = 0, highest = 0] = extremesOf(levels)
  const isBend = curve.members[0]!.target.kind === 'bend'
  const middle = isBend ? toFraction(curve.range, BEND_CENTRE) : (lowest + highest) / 2
  const scaled = levels.map((level) => middle + (level - middle) * factor + offset)
  return stepsAt(curve, steps.times, scaled, steps)
}

/** `beat` is the length of a beat in the pattern's unit. */
export function fillSteps(
  curve: CurveLanes,
  length: number,
  beat: number,
  fill: Fill,
  instruments: Instruments,
): CurveSteps {
  const { shape, beats, low, high, seed } = fill
  const smooth = 2 * Math.ceil(Math.max(STEPS_PER_CYCLE, beats * STEPS_PER_BEAT) / 2)
  const perCycle = shape === 'random' ? 1 : shape === 'square' ? 2 : smooth
  const gap = (beats * beat) / perCycle
  const count = Math.ceil(length / gap - 1e-6)
  if (count > MOST_STEPS)
    throw new UserError('That shape would take too many points. Choose a slower rate or a shorter span.')
  // A ramp has to reach its end before it starts again.
  const phases = shape === 'rampUp' || shape === 'rampDown' ? perCycle - 1 : perCycle
  const levels = makeColumn(Math.max(0, count), (index) => {
    const wave = shape === 'random' ? noise(seed, index) : WAVES[shape]((index % perCycle) / phases)
    return storedLevel(curve, interpolate(low, high, wave), instruments)
  })
  const steps = stepsAt(
    curve,
    levels.map((_, index) => index * gap),
    levels,
  )
  const changes = indicesWhere(count, (step) =>
    steps.values.some((values) => values[step] !== values[step - 1]),
  )
  return mapSteps(steps, (column) => pickValues(column, changes))
}

/** What to store so that a level is heard through the lane's depth and offset. */
function storedLevel(
  { members, main, fine, range }: CurveLanes,
  level: number,
  instruments: Instruments,
): number {
  if (fine !== undefined) return level
  return toFraction(range, unshapeValue(members[main]!, fromFraction(range, level), instruments))
}
