import type { Origin } from '../../model/contract/context'
import type { Mapping } from '../../model/set/mapping'
import type { Clock } from '../../time/clock'
import { clamp } from '../../util/numbers'
import type { Response } from './response'
import { PressReader } from './press-reader'
import { latches } from './sources'
import { KnobScale } from './knob-scale'
import type { TargetValues } from './values'

/** A knob this near the value has picked it up. */
const PICK_UP_DISTANCE = 1.5 / 127

/** Turns a target that has a value, with the mapping's takeover or toggle. */
export class ValueResponse implements Response {
  private knownScale: KnobScale | undefined
  private readonly presses: PressReader
  private origin: Origin
  /** Where the knob itself was last. */
  private knob: number | undefined
  /** What this knob last set. Kept because a stepped value rounds the position, which would swallow small turns. */
  private own: { readonly position: number; readonly value: number } | undefined

  constructor(
    private readonly mapping: Mapping,
    private readonly values: TargetValues,
    private readonly clock: Clock,
  ) {
    this.origin = { hand: mapping.source.port ?? '', midiChannel: mapping.source.midiChannel ?? 1 }
    this.presses = new PressReader(clock, { press: () => this.toggle(), release: () => undefined })
  }

  moveTo(knob: number, origin: Origin, time: number): void {
    const before = this.knob
    this.knob = knob
    this.origin = origin
    const { toggle, source } = this.mapping
    if (toggle)
      return source.kind !== 'program' && latches(source) ? this.toggle() : this.presses.moveTo(knob)
    const position = this.takeOver(before, knob)
    if (position !== undefined) this.set(position, origin, time)
  }

  turn(steps: number, origin: Origin, time: number): void {
    const { target } = this.mapping
    this.origin = origin
    const outside = this.scale.stepOutside(this.values.get(target, origin), steps)
    if (outside !== undefined) this.values.set(target, outside, origin, time)
    else this.set(clamp(this.shown() + steps * this.scale.step, 0, 1), origin, time)
  }

  shown(): number {
    const value = this.values.get(this.mapping.target, this.origin)
    return value === this.own?.value ? this.own.position : this.scale.positionOf(value)
  }

  showed(position: number): void {
    if (!this.mapping.toggle) this.knob = position
  }

  /** An instrument may come after the mapping of its parameter. */
  private get scale(): KnobScale {
    const { instruments } = this.values
    if (this.knownScale?.instruments !== instruments)
      this.knownScale = new KnobScale(this.mapping, instruments)
    return this.knownScale
  }

  private toggle(): void {
    this.set(Number(this.shown() < 0.5), this.origin, this.clock.now)
  }

  private takeOver(before: number | undefined, knob: number): number | undefined {
    if (this.mapping.takeover === 'jump') return knob
    const position = this.shown()
    const from = before ?? knob
    if (this.mapping.takeover === 'pickUp') {
      const nearest = Math.min(Math.abs(from - position), Math.abs(knob - position))
      const reached = nearest <= PICK_UP_DISTANCE || (from - position) * (knob - position) <= 0
      return reached ? knob : undefined
    }
    // A value at or past the end for which the knob is heading stays there.
    if (knob === from || position === Number(knob > from)) return undefined
    // The value covers what is left of its range while the knob covers what is left of its sweep.
    return knob > from ? position + ((knob - from) * (1 - position)) / (1 - from) : (position * knob) / from
  }

  private set(position: number, origin: Origin, time: number): void {
    const { target } = this.mapping
    this.values.prepare(target)
    this.values.set(target, this.scale.valueAt(position), origin, time)
    this.own = { position, value: this.values.get(target, origin) }
  }
}
