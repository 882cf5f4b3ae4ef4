import { SILENT_DB, type ParameterSpec } from '../../model/sound/parameter-spec'
import { nearestDivision, specsOf, type GroupKind, type SpecsOf } from '../../model/sound/parameter-table'
import type { Range } from '../../util/range'
import { BLOCK } from '../kernels/layout'

/** The time constant of each of two low-pass poles. Together they round off a 7-bit knob's steps, and still follow the hand within 25 ms. */
const SMOOTHING_SECONDS = 0.006

/** A parameter as the sound uses it: shares for percentages, gains for decibels, seconds for milliseconds. */
export class SmoothedParameter {
  /** In the parameter's own unit. Set it, then `retarget`. */
  wanted = 0
  value = 0
  target = 0
  moving = false
  // These three are logarithms if the parameter is logarithmic.
  private goal = 0
  private midway = 0
  private position = 0
  private readonly coefficient: number
  /** Parameters come in several shapes, and V8 reads numbers without boxing them from only a few. */
  private readonly range: Required<Range> & Pick<ParameterSpec, 'unit'>

  constructor(
    readonly word: string,
    private readonly spec: ParameterSpec,
    sampleRate: number,
  ) {
    const { min, max, unit, stepped = false, logarithmic = false } = spec
    this.range = { min, max, unit, stepped, logarithmic }
    const steps = stepped || unit === 'beats'
    this.coefficient = steps ? 1 : 1 - Math.exp(-BLOCK / (SMOOTHING_SECONDS * sampleRate))
    this.reset(undefined)
  }

  /** Without a glide. With no value, to the initial one. */
  reset(value: number | undefined): void {
    this.wanted = value === undefined || Number.isNaN(value) ? this.spec.initial : value
    this.retarget()
    this.jump()
  }

  retarget(): void {
    if (Number.isNaN(this.wanted)) return
    const { min, max, unit, stepped, logarithmic } = this.range
    this.target = Math.min(max, Math.max(min, this.wanted))
    if (stepped) this.target = Math.round(this.target)
    if (unit === 'dB') this.target = this.target > SILENT_DB ? Math.exp((this.target * Math.LN10) / 20) : 0
    else if (unit === 'ms') this.target /= 1000
    else if (unit === '%') this.target /= 100
    else if (unit === 'beats') this.snapToDivision()
    this.goal = logarithmic ? Math.log(this.target) : this.target
    this.moving = true
  }

  private snapToDivision(): void {
    this.target = nearestDivision(this.target).beats
  }

  jump(): void {
    this.midway = this.position = this.goal
    this.value = this.target
    this.moving = false
  }

  /** Moves on by one block. */
  glide(): void {
    this.midway += (this.goal - this.midway) * this.coefficient
    this.position += (this.midway - this.position) * this.coefficient
    this.value = this.range.logarithmic ? Math.exp(this.position) : this.position
    if (Math.abs(this.goal - this.position) + Math.abs(this.goal - this.midway) < 1e-6) this.jump()
  }
}

export type SmoothedParameters<Kind extends GroupKind> = {
  readonly [Word in keyof SpecsOf<Kind>]: SmoothedParameter
}

export function createParameters<Kind extends GroupKind>(
  kind: Kind,
  sampleRate: number,
): SmoothedParameters<Kind> {
  const entries = Object.entries(specsOf(kind)).map(([word, spec]) => [
    word,
    new SmoothedParameter(word, spec, sampleRate),
  ])
  return Object.fromEntries(entries) as SmoothedParameters<Kind>
}

export function advanceParameters(parameters: readonly SmoothedParameter[], jump: boolean): void {
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index]!
    if (!parameter.moving) continue
    if (jump) parameter.jump()
    else parameter.glide()
  }
}
